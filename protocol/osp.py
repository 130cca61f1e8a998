"""Outbound signalling packets: the TSBKs that sites send. Fields are raw, unscaled values."""

from protocol.block import Tsbk, outbound
from protocol.layout import bits
from protocol.values import MOTOROLA


@outbound(0x00, "GRP_V_CH_GRANT")
class GroupGrant(Tsbk):
    service_options: int = bits(8)
    channel: int = bits(16)
    group_address: int = bits(16)
    source_address: int = bits(24)


@outbound(0x02, "GRP_V_CH_GRANT_UPDT")
class GroupGrantUpdate(Tsbk):
    """With one call to announce, both halves carry it."""

    channel_a: int = bits(16)
    group_address_a: int = bits(16)
    channel_b: int = bits(16)
    group_address_b: int = bits(16)


@outbound(0x03, "GRP_V_CH_GRANT_UPDT_EXP")
class ExplicitGrantUpdate(Tsbk):
    service_options: int = bits(8)
    tx_channel: int = bits(16, skip=8)
    rx_channel: int = bits(16)
    group_address: int = bits(16)


@outbound(0x04, "UU_V_CH_GRANT")
class UnitGrant(Tsbk):
    channel: int = bits(16)
    target_address: int = bits(24)
    source_address: int = bits(24)


@outbound(0x05, "UU_ANS_REQ")
class UnitAnswerRequest(Tsbk):
    service_options: int = bits(8)
    target_address: int = bits(24, skip=8)
    source_address: int = bits(24)


@outbound(0x06, "UU_V_CH_GRANT_UPDT")
class UnitGrantUpdate(Tsbk):
    channel: int = bits(16)
    target_address: int = bits(24)
    source_address: int = bits(24)


@outbound(0x14, "SN-DATA_CHN_GNT")
class DataChannelGrant(Tsbk):
    data_service_options: int = bits(8)
    tx_channel: int = bits(16)
    rx_channel: int = bits(16)
    target_address: int = bits(24)


@outbound(0x15, "SN-DATA_PAGE_REQ")
class DataPageRequest(Tsbk):
    data_service_options: int = bits(8)
    data_access_control: int = bits(16, skip=16)
    target_address: int = bits(24)


@outbound(0x16, "SN-DATA_CHN_ANN_EXP")
class DataChannelAnnouncement(Tsbk):
    data_service_options: int = bits(8)
    autonomous_access: int = bits(1)
    requested_access: int = bits(1)
    tx_channel: int = bits(16, skip=6)
    rx_channel: int = bits(16)
    data_access_control: int = bits(16)


@outbound(0x18, "STS_UPDT")
class StatusUpdate(Tsbk):
    unit_status: int = bits(8)
    user_status: int = bits(8)
    target_address: int = bits(24)
    source_address: int = bits(24)


@outbound(0x1C, "MSG_UPDT")
class MessageUpdate(Tsbk):
    message: int = bits(16)
    target_address: int = bits(24)
    source_address: int = bits(24)


@outbound(0x1F, "CALL_ALRT")
class CallAlert(Tsbk):
    target_address: int = bits(24, skip=16)
    source_address: int = bits(24)


@outbound(0x20, "ACK_RSP_FNE")
class Acknowledge(Tsbk):
    """With `aiv`, `additional_info` is the other party; with `ex` too, it is the WACN and system."""

    aiv: int = bits(1)
    ex: int = bits(1)
    service_type: int = bits(6)
    additional_info: int = bits(32)
    target_address: int = bits(24)


@outbound(0x21, "QUE_RSP")
class Queued(Tsbk):
    """`additional_info` is the group or unit that was called; `target_address` is the radio that asked."""

    aiv: int = bits(1)
    service_type: int = bits(6, skip=1)
    reason: int = bits(8)
    additional_info: int = bits(24)
    target_address: int = bits(24)


@outbound(0x24, "EXT_FNCT_CMD")
class ExtendedFunctionCommand(Tsbk):
    """`arguments` is the commanding party, and the response echoes it."""

    function: int = bits(16)
    arguments: int = bits(24)
    target_address: int = bits(24)


@outbound(0x27, "DENY_RSP")
class Deny(Tsbk):
    """Addressed like `Queued`."""

    aiv: int = bits(1)
    service_type: int = bits(6, skip=1)
    reason: int = bits(8)
    additional_info: int = bits(24)
    target_address: int = bits(24)


@outbound(0x28, "GRP_AFF_RSP")
class AffiliationResponse(Tsbk):
    local_global: int = bits(1)
    response: int = bits(2, skip=5)
    announcement_group_address: int = bits(16)
    group_address: int = bits(16)
    target_address: int = bits(24)


@outbound(0x29, "SCCB_EXP")
class ExplicitSecondaryControlChannel(Tsbk):
    rfss_id: int = bits(8)
    site_id: int = bits(8)
    tx_channel: int = bits(16)
    rx_channel: int = bits(16, skip=8)
    service_class: int = bits(8)


@outbound(0x2A, "GRP_AFF_Q")
class AffiliationQuery(Tsbk):
    target_address: int = bits(24, skip=16)
    source_address: int = bits(24)


@outbound(0x2B, "LOC_REG_RSP")
class LocationRegistrationResponse(Tsbk):
    response: int = bits(2, skip=6)
    group_address: int = bits(16)
    rfss_id: int = bits(8)
    site_id: int = bits(8)
    target_address: int = bits(24)


@outbound(0x2C, "U_REG_RSP")
class RegistrationResponse(Tsbk):
    """`source_id` is the radio's permanent ID and `source_address` its working one. We keep them equal."""

    response: int = bits(2, skip=2)
    system_id: int = bits(12)
    source_id: int = bits(24)
    source_address: int = bits(24)


@outbound(0x2D, "U_REG_CMD")
class RegistrationCommand(Tsbk):
    target_address: int = bits(24, skip=16)
    source_address: int = bits(24)


@outbound(0x2F, "U_DE_REG_ACK")
class DeregistrationAcknowledge(Tsbk):
    wacn: int = bits(20, skip=8)
    system_id: int = bits(12)
    source_id: int = bits(24)


@outbound(0x30, "SYNC_BCST")
class SyncBroadcast(Tsbk):
    """`year` counts from 2000, and `microslots` in 7.5 ms steps within the minute."""

    us: int = bits(1, skip=12)
    ist: int = bits(1)
    mmu: int = bits(1)
    minute_correction: int = bits(2)
    lto_flag: int = bits(1)
    lto_sign: int = bits(1)
    lto_half_hours: int = bits(5)
    year: int = bits(7)
    month: int = bits(4)
    day: int = bits(5)
    hour: int = bits(5)
    minute: int = bits(6)
    microslots: int = bits(13)


@outbound(0x33, "IDEN_UP_TDMA")
class TdmaIdentifierUpdate(Tsbk):
    identifier: int = bits(4)
    channel_type: int = bits(4)
    offset_sign: int = bits(1)
    offset: int = bits(13)
    spacing: int = bits(10)
    base_frequency: int = bits(32)


@outbound(0x34, "IDEN_UP_VU")
class VhfUhfIdentifierUpdate(Tsbk):
    identifier: int = bits(4)
    bandwidth: int = bits(4)
    offset_sign: int = bits(1)
    offset: int = bits(13)
    spacing: int = bits(10)
    base_frequency: int = bits(32)


@outbound(0x35, "TIME_DATE_ANN")
class TimeAndDate(Tsbk):
    date_valid: int = bits(1)
    time_valid: int = bits(1)
    lto_valid: int = bits(1)
    lto_sign: int = bits(1, skip=1)
    lto_minutes: int = bits(11)
    month: int = bits(4)
    day: int = bits(5)
    year: int = bits(13)
    hour: int = bits(5, skip=2)
    minute: int = bits(6)
    second: int = bits(6)


@outbound(0x38, "SYS_SRV_BCST")
class SystemServices(Tsbk):
    twuid_validity: int = bits(8)
    services_available: int = bits(24)
    services_supported: int = bits(24)
    request_priority: int = bits(8)


@outbound(0x39, "SCCB")
class SecondaryControlChannel(Tsbk):
    rfss_id: int = bits(8)
    site_id: int = bits(8)
    channel_a: int = bits(16)
    service_class_a: int = bits(8)
    channel_b: int = bits(16)
    service_class_b: int = bits(8)


@outbound(0x3A, "RFSS_STS_BCST")
class RfssStatus(Tsbk):
    """`active` = 0 is how a site announces site trunking."""

    lra: int = bits(8)
    roamer_reaccess: int = bits(1, skip=2)
    active: int = bits(1)
    system_id: int = bits(12)
    rfss_id: int = bits(8)
    site_id: int = bits(8)
    channel: int = bits(16)
    service_class: int = bits(8)


@outbound(0x3B, "NET_STS_BCST")
class NetworkStatus(Tsbk):
    lra: int = bits(8)
    wacn: int = bits(20)
    system_id: int = bits(12)
    channel: int = bits(16)
    service_class: int = bits(8)


@outbound(0x3C, "ADJ_STS_BCST")
class AdjacentStatus(Tsbk):
    """A neighbour: `valid` = 0 marks last-known information, and `active` = 0 site trunking."""

    lra: int = bits(8)
    conventional: int = bits(1)
    failure: int = bits(1)
    valid: int = bits(1)
    active: int = bits(1)
    system_id: int = bits(12)
    rfss_id: int = bits(8)
    site_id: int = bits(8)
    channel: int = bits(16)
    service_class: int = bits(8)


@outbound(0x3D, "IDEN_UP")
class IdentifierUpdate(Tsbk):
    identifier: int = bits(4)
    bandwidth: int = bits(9)
    offset_sign: int = bits(1)
    offset: int = bits(8)
    spacing: int = bits(10)
    base_frequency: int = bits(32)


@outbound(0x00, "MOT_GRG_ADD_CMD", MOTOROLA)
class RegroupAdd(Tsbk):
    """A patch. Spare member slots repeat a member."""

    supergroup_address: int = bits(16)
    group_address_1: int = bits(16)
    group_address_2: int = bits(16)
    group_address_3: int = bits(16)


@outbound(0x01, "MOT_GRG_DEL_CMD", MOTOROLA)
class RegroupDelete(Tsbk):
    supergroup_address: int = bits(16)
    group_address_1: int = bits(16)
    group_address_2: int = bits(16)
    group_address_3: int = bits(16)


@outbound(0x02, "MOT_GRG_CN_GRANT", MOTOROLA)
class RegroupGrant(Tsbk):
    service_options: int = bits(8)
    channel: int = bits(16)
    supergroup_address: int = bits(16)
    source_address: int = bits(24)


@outbound(0x03, "MOT_GRG_CN_GRANT_UPDT", MOTOROLA)
class RegroupGrantUpdate(Tsbk):
    channel_a: int = bits(16)
    supergroup_address_a: int = bits(16)
    channel_b: int = bits(16)
    supergroup_address_b: int = bits(16)
