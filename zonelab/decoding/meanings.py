"""What the numbers in a TSBK stand for. These include values that real systems send and we never do."""

from protocol import values

RESPONSES = {0: "accepted", 1: "failed", 2: "denied", 3: "refused"}
ANSWERS = {0x20: "proceed", 0x21: "deny", 0x22: "wait"}
CANCEL_REASONS = {0x00: "none", 0x10: "leave the queue", 0x20: "give up the channel"}
DENY_REASONS = dict.fromkeys(range(0x61, 0xF0), "system defined") | {
    0x10: "requester not valid",
    0x11: "requester not authorised",
    0x20: "target unit not valid",
    0x21: "target unit not authorised",
    0x22: "authentication failed",
    0x2F: "target refused the call",
    0x30: "group not valid",
    0x31: "group not authorised",
    0x40: "bad dialling",
    0x41: "phone number not authorised",
    0x42: "PSTN address not valid",
    0x50: "call timed out",
    0x51: "landline ended the call",
    0x52: "radio ended the call",
    0x53: "no network resources",
    0x54: "no RF resources",
    0x55: "service in use",
    0x5F: "call pre-empted",
    0x60: "site access denied",
    0x67: "PTT collision",
    0x77: "PTT rejected",
    0xF0: "bad call option",
    0xF1: "bad encryption option",
    0xF2: "bad duplex option",
    0xF3: "bad mode option",
    0xFF: "service not supported",
}
QUEUE_REASONS = dict.fromkeys(range(0x80, 0x100), "system defined") | {
    0x10: "requester busy in another service",
    0x20: "target busy in another service",
    0x2F: "target queued the call",
    0x30: "group already active",
    0x40: "no channel free",
    0x41: "no telephone resource",
    0x42: "no data resource",
    0x50: "overriding service active",
}
REASONS = {"DENY_RSP": DENY_REASONS, "QUE_RSP": QUEUE_REASONS, "CAN_SRV_REQ": CANCEL_REASONS}

_COMMANDS = {function.value: function.name.lower().replace("_", " ") for function in values.Function}
FUNCTIONS = _COMMANDS | {code | values.FUNCTION_ACK: f"{name} done" for code, name in _COMMANDS.items()}

UNITS = {
    values.DISPATCHER: "dispatcher",
    values.SYSTEM: "system",
    values.REGISTRAR: "registration",
    values.ALL_UNITS: "all units",
}
GROUPS = {0: "none", 0xFFFF: "all groups"}
MANUFACTURERS = {values.MOTOROLA: "Motorola", 0xA4: "Harris"}

OPTION_FLAGS = {0x80: "emergency", 0x40: "encrypted", 0x20: "full duplex", 0x10: "packet mode"}
SERVICE_CLASS_FLAGS = {
    0x01: "composite",
    0x02: "takes no requests",
    0x04: "backup",
    0x10: "data",
    0x20: "voice",
    0x40: "registration",
    0x80: "authentication",
}
SERVICE_FLAGS = {
    0x200000: "network active",
    0x080000: "group voice",
    0x040000: "individual voice",
    0x020000: "PSTN to unit",
    0x010000: "unit to PSTN",
    0x004000: "group data",
    0x002000: "individual data",
    0x000800: "registration",
    0x000400: "affiliation",
    0x000200: "affiliation query",
    0x000100: "authentication",
    0x000080: "encryption settings",
    0x000040: "user status",
    0x000020: "user message",
    0x000010: "unit status",
    0x000008: "user status query",
    0x000004: "unit status query",
    0x000002: "call alert",
    0x000001: "emergency alarm",
}

VALUE_NAMES = {
    "response": RESPONSES,
    "answer_response": ANSWERS,
    "function": FUNCTIONS,
    "source_address": UNITS,
    "target_address": UNITS,
    "group_address": GROUPS,
    "announcement_group_address": GROUPS,
    "active": {0: "site trunking"},
}

# The fields that people write in hex, and their digits.
HEX_DIGITS = {
    "cookie": 16,
    "wacn": 5,
    "system_id": 3,
    "nac": 3,
    "function": 4,
    "services_available": 6,
    "services_supported": 6,
    **dict.fromkeys(("service_options", "data_service_options", "service_class", "service_type"), 2),
    **dict.fromkeys(("reason", "answer_response", "capabilities"), 2),
    **dict.fromkeys(("site_nonce", "controller_nonce"), 8),
}
