/* A P25 radio for one site and one talkgroup, written from docs/protocol.md with POSIX alone.
 *
 *     cc -o radio radio.c
 *     ./radio --site 127.0.0.1:7500 --rfss 1 --site-id 1 --radio 1001 --talkgroup 101
 *
 * Type ptt, release or off. It prints what happens, and turns off when its input closes.
 */
#define _POSIX_C_SOURCE 200809L
#include <netdb.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum { LISTEN = 1, CHALLENGE, LEAVE, BEACON, INBOUND = 0x10, OUTBOUND, OUTBOUND_PACKET, VOICE = 0x20 };
enum { START = 1, CONTINUE, END };
enum { GRP_V_REQ = 0x00, CAN_SRV_REQ = 0x23, EXT_FNCT_RSP = 0x24, GRP_AFF_REQ = 0x28, GRP_AFF_Q_RSP = 0x29,
       U_DE_REG_REQ = 0x2B, U_REG_REQ = 0x2C };
enum { GRANT = 0x00, GRANT_UPDT = 0x02, GRANT_UPDT_EXP = 0x03, QUE_RSP = 0x21, EXT_FNCT_CMD = 0x24,
       DENY_RSP = 0x27, GRP_AFF_RSP = 0x28, GRP_AFF_Q = 0x2A, U_REG_RSP = 0x2C, U_REG_CMD = 0x2D,
       U_DE_REG_ACK = 0x2F, IDEN_UP_VU = 0x34, RFSS_STS_BCST = 0x3A, NET_STS_BCST = 0x3B, IDEN_UP = 0x3D };
enum { RADIO_CHECK = 0x00, UNINHIBIT = 0x7E, INHIBIT = 0x7F };
enum { CALL_TERMINATION = 0x4F, OPTIONS = 0x04 /* a clear call at normal priority */, CALL_TRIES = 5 };
/* In milliseconds. */
enum { RENEW_AFTER = 10000, SITE_LOST_AFTER = 6500, ANSWER_WAIT = 500, VOICE_PERIOD = 1000,
       VOICE_TIMEOUT = 4600, RETRY_REFUSED = 60000 };

enum timer { LISTEN_TIMER, SITE_TIMER, SERVICE_TIMER, CALL_TIMER, VOICE_TIMER, TIMERS };
static enum mode { OFF, WIDE_AREA, SITE_TRUNKING, FAILSOFT } mode;
static enum { UNREGISTERED, REGISTERING, AFFILIATING, IN_SERVICE, REFUSED } service;
static enum { IDLE, ASKING, QUEUED, TALKING } call;

static int sock, tries;
static uint8_t site[2], cookie[8], epoch;
static uint32_t id, talkgroup, failsoft_downlink, failsoft_uplink, control, uplink, downlink, hearing;
static int64_t boot = -1, network = -1; /* the WACN and system ID, together */
static int64_t due[TIMERS];             /* 0 while a timer is stopped */
static struct { int64_t base, step, offset; } bands[16];
static bool inhibited;

static int64_t now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (int64_t)time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

/* Fields are counted in bits from the top of the first byte. */
static uint32_t get(const uint8_t *data, int offset, int width) {
    uint32_t value = 0;
    for (int bit = offset; bit < offset + width; bit++)
        value = value << 1 | (data[bit / 8] >> (7 - bit % 8) & 1);
    return value;
}

static void put(uint8_t *data, int bytes, uint64_t value) {
    for (; bytes--; value >>= 8) data[bytes] = (uint8_t)value;
}

/* Both of P25's CRCs start from zero, are not reflected, and are sent inverted. */
static uint32_t crc(const uint8_t *data, int length, int width, uint32_t polynomial) {
    uint32_t value = 0, mask = UINT32_MAX >> (32 - width);
    while (length--) {
        value ^= (uint32_t)*data++ << (width - 8);
        for (int bit = 0; bit < 8; bit++)
            value = (value << 1 ^ (value >> (width - 1) ? polynomial : 0)) & mask;
    }
    return value ^ mask;
}

static bool good_block(const uint8_t *block) { return get(block, 80, 16) == crc(block, 10, 16, 0x1021); }

static void send_record(int kind, const uint8_t *body, int length) {
    uint8_t datagram[32] = {'Z', 'C', 1, 1, site[0], site[1], (uint8_t)kind, (uint8_t)length};
    memcpy(datagram + 8, body, length);
    send(sock, datagram, 8 + length, 0); /* one that fails is as good as lost on the air */
}

/* Every block that we send ends with our ID, so `arguments` is the 40 bits before it. */
static void send_block(int opcode, uint64_t arguments) {
    uint8_t body[16] = {[4] = (uint8_t)(0x80 | opcode)};
    put(body, 4, control);
    put(body + 6, 8, arguments << 24 | id);
    put(body + 14, 2, crc(body + 4, 10, 16, 0x1021));
    send_record(INBOUND, body, sizeof body);
}

/* The timer repeats the request. Its random part keeps radios from colliding. */
static void ask(enum timer timer, int opcode, uint64_t arguments) {
    send_block(opcode, arguments);
    due[timer] = now() + ANSWER_WAIT + rand() % 500;
}

/* Hearing. */

static void mute(void) {
    if (hearing) puts("muted");
    hearing = 0;
}

static void on_voice(uint32_t frequency, int phase, const uint8_t *link_control) {
    if (frequency != downlink || inhibited || call == TALKING) return;
    uint32_t talker = get(link_control, 48, 24);
    bool ours = get(link_control, 32, 16) == talkgroup || mode == FAILSOFT; /* there, talkgroups share */
    if (phase == END) {
        mute();
        if (link_control[0] == CALL_TERMINATION) downlink = 0;
    } else if (link_control[0] == 0 && ours && talker != id) {
        if (talker != hearing) printf("heard %u\n", (unsigned)talker);
        hearing = talker;
        due[VOICE_TIMER] = now() + VOICE_TIMEOUT;
    }
}

/* Talking. */

static void transmit(int phase) {
    uint8_t body[14] = {[4] = (uint8_t)phase, [7] = OPTIONS};
    put(body, 4, uplink);
    put(body + 9, 5, (uint64_t)talkgroup << 24 | id);
    send_record(VOICE, body, sizeof body);
    due[CALL_TIMER] = now() + VOICE_PERIOD;
}

/* A grant that comes again means that our start was lost. */
static void talk(uint32_t frequency) {
    if (call != TALKING) puts("granted");
    mute();
    call = TALKING;
    uplink = frequency;
    transmit(START);
}

static void stop(const char *outcome) {
    if (call == TALKING) transmit(END);
    else if (call != IDLE && !outcome)
        send_block(CAN_SRV_REQ, (0x80ULL | GRP_V_REQ) << 32 | 0x10 << 24 | talkgroup);
    call = IDLE;
    due[CALL_TIMER] = 0;
    if (outcome) puts(outcome);
}

static void keep_calling(void) {
    if (call == TALKING) transmit(CONTINUE);
    else if (tries++ < CALL_TRIES) ask(CALL_TIMER, GRP_V_REQ, (uint64_t)OPTIONS << 32 | talkgroup);
    else stop("unanswered");
}

static void press(void) {
    if (inhibited || call != IDLE) return;
    if (mode == FAILSOFT && failsoft_uplink) {
        talk(failsoft_uplink);
    } else if (service == IN_SERVICE) {
        call = ASKING;
        tries = 0;
        keep_calling();
    } else {
        puts("no_service");
    }
}

/* Registration. */

static void forget_service(void) {
    service = UNREGISTERED;
    due[SERVICE_TIMER] = 0;
}

static void keep_registering(void) {
    if (service == REGISTERING) ask(SERVICE_TIMER, U_REG_REQ, network);
    else if (service == AFFILIATING) ask(SERVICE_TIMER, GRP_AFF_REQ, (network & 0xFFF) << 16 | talkgroup);
    else forget_service();
}

static void on_service_answer(int response) {
    service = response ? REFUSED : service == REGISTERING ? AFFILIATING : IN_SERVICE;
    due[SERVICE_TIMER] = response ? now() + RETRY_REFUSED : 0;
    if (service == AFFILIATING) keep_registering();
    else puts(response ? "refused" : "in_service");
}

/* The lease and the site's status. */

static void renew(void) {
    uint8_t body[9] = {0};
    memcpy(body, cookie, sizeof cookie);
    send_record(LISTEN, body, sizeof body);
    due[LISTEN_TIMER] = now() + (mode == OFF ? ANSWER_WAIT : RENEW_AFTER);
}

/* Calls end whenever a site changes mode. A request can go on being made while it still trunks. */
static void enter(enum mode entered) {
    static const char *const names[] = {"off", "wide_area", "site_trunking", "failsoft"};
    if (entered == mode) return;
    if (call == TALKING || (call != IDLE && !control)) stop("dropped");
    mute();
    mode = entered;
    downlink = mode == FAILSOFT ? failsoft_downlink : 0;
    printf("mode %s\n", names[mode]);
}

static void on_beacon(const uint8_t *body) {
    due[SITE_TIMER] = now() + SITE_LOST_AFTER;
    if (get(body, 16, 16) != boot) forget_service();
    boot = get(body, 16, 16);
    control = get(body, 32, 32);
    if (!control) {
        enter(FAILSOFT);
    } else if (body[8] != epoch && call == QUEUED) { /* the queue that we were in has gone */
        call = IDLE;
        press();
    }
    epoch = body[8];
}

static void lose_site(void) {
    control = 0;
    enter(OFF);
    forget_service();
    renew();
}

/* The control channel. */

/* 0 until the channel's band has been announced. */
static int64_t frequency_of(uint32_t channel) {
    return bands[channel >> 12].base + bands[channel >> 12].step * (channel & 0xFFF);
}

static void on_grant(uint32_t group, uint32_t talker, uint32_t channel, int64_t transmit_on) {
    if (group == talkgroup) {
        downlink = (uint32_t)frequency_of(channel);
        if (talker == id && call != IDLE && transmit_on > 0) talk((uint32_t)transmit_on);
    } else if (frequency_of(channel) == downlink) { /* another talkgroup has our channel now */
        downlink = 0;
        mute();
    }
}

static void on_packet(const uint8_t *packet) {
    bool good = good_block(packet) && get(packet, 160, 32) == crc(packet + 12, 8, 32, 0x04C11DB7);
    if (good && packet[2] <= 1 && (packet[7] & 0x3F) == GRANT)
        on_grant(get(packet, 144, 16), get(packet, 24, 24), get(packet, 112, 16),
                 frequency_of(get(packet, 128, 16)));
}

static void on_function(uint32_t function, uint32_t commander) {
    if (function == INHIBIT || function == UNINHIBIT) {
        stop(NULL);
        mute();
        inhibited = function == INHIBIT;
        puts(inhibited ? "inhibited" : "uninhibited");
    } else if (function != RADIO_CHECK) {
        return;
    }
    send_block(EXT_FNCT_RSP, (uint64_t)(function | 0x80) << 24 | commander);
}

static void on_addressed(int opcode, const uint8_t *a) {
    bool in_the_middle = opcode == GRP_AFF_Q || opcode == U_REG_CMD || opcode == U_REG_RSP;
    if (get(a, in_the_middle ? 16 : 40, 24) != id) return;
    if (opcode == U_REG_RSP && (get(a, 2, 2) || service == REGISTERING)) {
        on_service_answer(get(a, 2, 2));
    } else if (opcode == GRP_AFF_RSP && (get(a, 6, 2) || service == AFFILIATING)) {
        on_service_answer(get(a, 6, 2));
    } else if (opcode == U_REG_CMD || opcode == U_DE_REG_ACK) {
        forget_service();
    } else if (opcode == GRP_AFF_Q) {
        send_block(GRP_AFF_Q_RSP, talkgroup);
    } else if (opcode == QUE_RSP && get(a, 2, 6) == GRP_V_REQ && call == ASKING) {
        call = QUEUED;
        due[CALL_TIMER] = 0;
        puts("queued");
    } else if (opcode == DENY_RSP && get(a, 2, 6) == GRP_V_REQ && call != IDLE) {
        stop("denied");
    } else if (opcode == EXT_FNCT_CMD) {
        on_function(get(a, 0, 16), get(a, 16, 24));
    }
}

static void on_block(const uint8_t *block) {
    if (!good_block(block)) return;
    if (block[0] & 0x40 || block[1] > 1) return; /* encrypted, or a vendor's: the opcode is not ours */
    int opcode = block[0] & 0x3F;
    const uint8_t *a = block + 2;
    if (opcode == IDEN_UP || opcode == IDEN_UP_VU) {
        int band = get(a, 0, 4), sign_at = opcode == IDEN_UP ? 13 : 8;
        bands[band].base = 5LL * get(a, 32, 32);
        bands[band].step = 125 * get(a, 22, 10);
        int64_t offset = get(a, sign_at + 1, 21 - sign_at) * (opcode == IDEN_UP ? 250000 : bands[band].step);
        bands[band].offset = get(a, sign_at, 1) ? offset : -offset;
    } else if (opcode == NET_STS_BCST) {
        network = get(a, 8, 32);
    } else if (opcode == RFSS_STS_BCST) {
        enter(get(a, 11, 1) ? WIDE_AREA : SITE_TRUNKING);
    } else if (opcode == GRANT) {
        uint32_t channel = get(a, 8, 16);
        on_grant(get(a, 24, 16), get(a, 40, 24), channel,
                 frequency_of(channel) + bands[channel >> 12].offset);
    } else if (opcode == GRANT_UPDT) {
        on_grant(get(a, 16, 16), 0, get(a, 0, 16), 0);
        on_grant(get(a, 48, 16), 0, get(a, 32, 16), 0);
    } else if (opcode == GRANT_UPDT_EXP) {
        on_grant(get(a, 48, 16), 0, get(a, 16, 16), 0);
    } else {
        on_addressed(opcode, a);
    }
}

static void on_datagram(const uint8_t *data, long size) {
    if (size < 6 || memcmp(data, "ZC\1\2", 4) || memcmp(data + 4, site, 2)) return;
    for (long at = 6; at + 2 <= size && at + 2 + data[at + 1] <= size; at += 2 + data[at + 1]) {
        int kind = data[at], length = data[at + 1];
        const uint8_t *body = data + at + 2;
        uint32_t frequency = length >= 4 ? get(body, 0, 32) : 0;
        if (kind == CHALLENGE && length == 8 && memcmp(body, cookie, 8)) {
            memcpy(cookie, body, 8);
            renew();
        } else if (kind == BEACON && length == 9) {
            on_beacon(body);
        } else if (kind == OUTBOUND && frequency == control) {
            for (int start = 4; start + 12 <= length; start += 12) on_block(body + start);
        } else if (kind == OUTBOUND_PACKET && frequency == control && length == 28) {
            on_packet(body + 4);
        } else if (kind == VOICE && length >= 14) {
            on_voice(frequency, body[4], body + 5);
        }
    }
    if (service == UNREGISTERED && control && network >= 0) {
        service = REGISTERING;
        keep_registering();
    }
}

/* Takes one character of input, and says whether to carry on. */
static bool on_input(void) {
    static char line[16];
    static size_t length;
    char typed;
    if (read(STDIN_FILENO, &typed, 1) != 1) return false;
    if (typed != '\n') {
        if (length < sizeof line - 1) line[length++] = typed;
        return true;
    }
    line[length] = '\0';
    length = 0;
    if (!strcmp(line, "ptt")) press();
    if (!strcmp(line, "release")) stop(NULL);
    return strcmp(line, "off");
}

static void run(void) {
    static void (*const expired[TIMERS])(void) = {renew, lose_site, keep_registering, keep_calling, mute};
    renew();
    for (;;) {
        int next = LISTEN_TIMER;
        for (int timer = 0; timer < TIMERS; timer++)
            if (due[timer] && due[timer] < due[next]) next = timer;
        struct pollfd inputs[] = {{sock, POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}};
        int64_t wait = due[next] - now();
        uint8_t datagram[2048];
        if (poll(inputs, 2, wait > 0 ? (int)wait : 0) == 0) {
            due[next] = 0;
            expired[next]();
        } else if (inputs[0].revents) {
            on_datagram(datagram, recv(sock, datagram, sizeof datagram, 0));
        } else if (inputs[1].revents && !on_input()) {
            return;
        }
    }
}

/* From the command line, or else from the environment. */
static const char *setting(char **argv, const char *option, const char *variable, const char *usual) {
    for (; *argv && argv[1]; argv++)
        if (!strcmp(*argv, option)) return argv[1];
    return getenv(variable) ? getenv(variable) : usual;
}

int main(int argc, char **argv) {
    (void)argc;
    site[0] = (uint8_t)atol(setting(argv, "--rfss", "ZONELAB_RFSS", "1"));
    site[1] = (uint8_t)atol(setting(argv, "--site-id", "ZONELAB_SITE_ID", "1"));
    id = (uint32_t)atol(setting(argv, "--radio", "ZONELAB_RADIO", "1001"));
    talkgroup = (uint32_t)atol(setting(argv, "--talkgroup", "ZONELAB_TALKGROUP", "101"));
    failsoft_downlink =
        (uint32_t)atol(setting(argv, "--failsoft-downlink", "ZONELAB_FAILSOFT_DOWNLINK", "0"));
    failsoft_uplink = (uint32_t)atol(setting(argv, "--failsoft-uplink", "ZONELAB_FAILSOFT_UPLINK", "0"));

    const char *address = setting(argv, "--site", "ZONELAB_SITE", "127.0.0.1:7500");
    char host[256], port[8];
    struct addrinfo *found, hints = {.ai_family = AF_INET, .ai_socktype = SOCK_DGRAM};
    sock = socket(AF_INET, SOCK_DGRAM, 0);
    if (sscanf(address, "%255[^:]:%7s", host, port) != 2 || getaddrinfo(host, port, &hints, &found) ||
        connect(sock, found->ai_addr, found->ai_addrlen)) {
        fprintf(stderr, "cannot reach a site at %s; write HOST:PORT\n", address);
        return 2;
    }
    freeaddrinfo(found);
    setvbuf(stdout, NULL, _IOLBF, 0);
    srand(id);

    run();
    stop(NULL);
    if (control && network >= 0) send_block(U_DE_REG_REQ, network);
    send_record(LEAVE, cookie, sizeof cookie);
    return 0;
}
