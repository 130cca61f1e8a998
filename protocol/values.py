"""The numbers that P25 gives a meaning to."""

from enum import IntEnum

STANDARD_MFIDS = (0x00, 0x01)
MOTOROLA = 0x90

NO_CHANNEL = 0xFFFF
MAX_TALKGROUP = 0xFFFE
MAX_RADIO = 0xFFFFFB
DISPATCHER = 0xFFFFFC
SYSTEM = 0xFFFFFD
REGISTRAR = 0xFFFFFE
ALL_UNITS = 0xFFFFFF

# Service options. Real radios send priority 4; the controller goes by its own tables.
EMERGENCY = 0x80
ENCRYPTED = 0x40
PACKET_MODE = 0x10
NORMAL_PRIORITY = 0x04

# Service classes.
FULL_SERVICE = 0x70
BACKUP_CONTROL = 0x04

# System services: group and unit voice, unit data, registration, affiliation and its query, user status,
# call alert and emergency alarm.
SERVICES = 0x0C2E43
NETWORK_ACTIVE = 0x200000

# An extended function's response is its command with this bit set.
FUNCTION_ACK = 0x80


class Response(IntEnum):
    ACCEPT = 0
    FAIL = 1
    DENY = 2  # not at this site
    REFUSED = 3  # not anywhere


class Answer(IntEnum):
    PROCEED = 0x20
    DENY = 0x21
    WAIT = 0x22


class CancelReason(IntEnum):
    NONE = 0x00
    LEAVE_QUEUE = 0x10
    RELEASE = 0x20


class QueueReason(IntEnum):
    TARGET_BUSY = 0x20
    GROUP_ACTIVE = 0x30
    NO_CHANNEL = 0x40


class DenyReason(IntEnum):
    """The reasons that we send. Their names, in lower case, are the reasons in events."""

    RADIO_NOT_VALID = 0x10
    RADIO_NOT_AUTHORISED = 0x11
    TARGET_NOT_AVAILABLE = 0x20
    TARGET_REFUSED = 0x2F
    TALKGROUP_NOT_VALID = 0x30
    TALKGROUP_NOT_AUTHORISED = 0x31
    TIMED_OUT = 0x50
    NO_NETWORK = 0x53
    CHANNEL_FAILED = 0x54
    TARGET_BUSY = 0x55
    PRE_EMPTED = 0x5F
    SITE_ACCESS = 0x60
    TALKGROUP_BUSY = 0x67
    NOT_SUPPORTED = 0xFF


class Function(IntEnum):
    RADIO_CHECK = 0x0000
    DETACH = 0x007D
    UNINHIBIT = 0x007E
    INHIBIT = 0x007F
    # Dynamic regroup, with the talkgroup as the argument.
    REGROUP = 0x0200
    CANCEL_REGROUP = 0x0201
    LOCK_SELECTOR = 0x0202
    UNLOCK_SELECTOR = 0x0203
