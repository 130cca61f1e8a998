"""Inbound signalling packets: the TSBKs that radios send. Fields are raw, unscaled values."""

from protocol.block import Tsbk, inbound
from protocol.layout import bits


@inbound(0x00, "GRP_V_REQ")
class GroupVoiceRequest(Tsbk):
    service_options: int = bits(8)
    group_address: int = bits(16, skip=16)
    source_address: int = bits(24)


@inbound(0x04, "UU_V_REQ")
class UnitVoiceRequest(Tsbk):
    service_options: int = bits(8)
    target_address: int = bits(24, skip=8)
    source_address: int = bits(24)


@inbound(0x05, "UU_ANS_RSP")
class UnitAnswerResponse(Tsbk):
    service_options: int = bits(8)
    answer_response: int = bits(8)
    target_address: int = bits(24)
    source_address: int = bits(24)


@inbound(0x12, "SN-DATA_CHN_REQ")
class DataChannelRequest(Tsbk):
    data_service_options: int = bits(8)
    data_access_control: int = bits(16)
    source_address: int = bits(24, skip=16)


@inbound(0x18, "STS_UPDT_REQ")
class StatusUpdateRequest(Tsbk):
    unit_status: int = bits(8)
    user_status: int = bits(8)
    target_address: int = bits(24)
    source_address: int = bits(24)


@inbound(0x1C, "MSG_UPDT_REQ")
class MessageUpdateRequest(Tsbk):
    message: int = bits(16)
    target_address: int = bits(24)
    source_address: int = bits(24)


@inbound(0x1F, "CALL_ALRT_REQ")
class CallAlertRequest(Tsbk):
    target_address: int = bits(24, skip=16)
    source_address: int = bits(24)


@inbound(0x20, "ACK_RSP_U")
class UnitAcknowledge(Tsbk):
    service_type: int = bits(6, skip=2)
    target_address: int = bits(24, skip=8)
    source_address: int = bits(24)


@inbound(0x23, "CAN_SRV_REQ")
class CancelServiceRequest(Tsbk):
    """`service_type` is the opcode of the request to cancel."""

    aiv: int = bits(1)
    service_type: int = bits(6, skip=1)
    reason: int = bits(8)
    additional_info: int = bits(24)
    source_address: int = bits(24)


@inbound(0x24, "EXT_FNCT_RSP")
class ExtendedFunctionResponse(Tsbk):
    function: int = bits(16)
    arguments: int = bits(24)
    source_address: int = bits(24)


@inbound(0x27, "EMRG_ALRM_REQ")
class EmergencyAlarmRequest(Tsbk):
    special_info_1: int = bits(8)
    special_info_2: int = bits(8)
    group_address: int = bits(16, skip=8)
    source_address: int = bits(24)


@inbound(0x28, "GRP_AFF_REQ")
class AffiliationRequest(Tsbk):
    system_id: int = bits(12, skip=12)
    group_address: int = bits(16)
    source_address: int = bits(24)


@inbound(0x29, "GRP_AFF_Q_RSP")
class AffiliationQueryResponse(Tsbk):
    announcement_group_address: int = bits(16, skip=8)
    group_address: int = bits(16)
    source_address: int = bits(24)


@inbound(0x2B, "U_DE_REG_REQ")
class DeregistrationRequest(Tsbk):
    wacn: int = bits(20, skip=8)
    system_id: int = bits(12)
    source_id: int = bits(24)


@inbound(0x2C, "U_REG_REQ")
class RegistrationRequest(Tsbk):
    emergency: int = bits(1)
    capabilities: int = bits(7)
    wacn: int = bits(20)
    system_id: int = bits(12)
    source_id: int = bits(24)


@inbound(0x2D, "LOC_REG_REQ")
class LocationRegistrationRequest(Tsbk):
    emergency: int = bits(1)
    capabilities: int = bits(7)
    lra: int = bits(8, skip=8)
    group_address: int = bits(16)
    source_address: int = bits(24)
