"""How each kind of call is announced on the control channel, and labelled on its own."""

from protocol import link_control, osp
from protocol.explicit_grant import ExplicitGrant
from protocol.site_link import Assign, CallKind
from protocol.values import NO_CHANNEL
from trunking.fleetmap.channels import Channel


def grant(call: Assign, channel: Channel) -> bytes:
    options, number = call.service_options, channel.number
    match call.kind:
        case CallKind.GROUP if channel.uplink_number is None:
            return osp.GroupGrant(options, number, call.address, call.talker).encode()
        case CallKind.GROUP if channel.uplink_number is not None:
            return ExplicitGrant(options, number, channel.uplink_number, call.address, call.talker).encode()
        case CallKind.PATCH:
            return osp.RegroupGrant(options, number, call.address, call.talker).encode()
        case CallKind.PRIVATE:
            return osp.UnitGrant(number, call.address, call.talker).encode()
    uplink = NO_CHANNEL if channel.uplink_number is None else channel.uplink_number
    return osp.DataChannelGrant(options, number, uplink, call.address).encode()


def updates(calls: list[tuple[Assign, Channel]]) -> list[bytes]:
    """The blocks that let a radio enter calls late. Two implicit group calls share one."""
    blocks, halves = [], []
    for call, channel in calls:
        options, number = call.service_options, channel.number
        if call.kind == CallKind.GROUP and channel.uplink_number is None:
            halves.append((number, call.address))
        elif call.kind == CallKind.GROUP and channel.uplink_number is not None:
            blocks.append(
                osp.ExplicitGrantUpdate(options, number, channel.uplink_number, call.address).encode()
            )
        elif call.kind == CallKind.PATCH:
            blocks.append(osp.RegroupGrantUpdate(number, call.address, number, call.address).encode())
        elif call.kind == CallKind.PRIVATE:
            blocks.append(osp.UnitGrantUpdate(number, call.address, call.talker).encode())
    for start in range(0, len(halves), 2):
        blocks.append(osp.GroupGrantUpdate(*halves[start], *halves[start : start + 2][-1]).encode())
    return blocks


def label(call: Assign) -> bytes:
    word = link_control.UnitVoice if call.kind == CallKind.PRIVATE else link_control.GroupVoice
    return word(call.service_options, call.address, call.talker).encode()
