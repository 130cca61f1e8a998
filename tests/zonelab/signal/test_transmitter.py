from itertools import pairwise
from random import Random

import pytest

from protocol import link_control, osp
from protocol.explicit_grant import ExplicitGrant
from protocol.frames import imbe
from protocol.frames.receive import Damaged, decode
from protocol.frames.units import CLEAR, Ldu1, Ldu2, Pdu, Tdulc, Tsdu
from protocol.values import EMERGENCY, ENCRYPTED, NETWORK_ACTIVE
from tests.zonelab.signal.station import Station


def word(frames):
    (only,) = {frame.link_control for frame in frames if isinstance(frame, Ldu1)}
    return link_control.decode(only)


def who(frames):
    return word(frames).group_address, word(frames).source_address


def longest_gap(timed):
    return max(later - earlier for (earlier, _), (later, _) in pairwise(timed))


@pytest.mark.parametrize("air", ["ideal", "realistic"])
def test_the_control_channel_is_unbroken_and_repeats_its_status(air):
    station = Station(air=air)
    for radio in 1001, 2001, 3001:
        station.do("ptt", radio=radio, duration=2)
    station.run(6)
    frames = station.air.frames(station.air.control)
    assert all(isinstance(frame, Tsdu) and len(frame.blocks) == 3 for _, frame in frames)
    assert longest_gap(frames) == pytest.approx(0.075)
    assert frames[0][0] < 0.5
    for kind in osp.IdentifierUpdate, osp.NetworkStatus, osp.RfssStatus, osp.SecondaryControlChannel:
        assert longest_gap(station.air.messages(kind, start=3)) < 0.7
    dibits = station.air.dibits(station.air.control)
    first = next(decode([dibits]))
    assert first.nac == 0x3A5
    assert dibits[first.offset + 35 :: 36][:120] == bytes([3, 2, 2, 2, 2, 2]) * 20


def test_a_voice_carrier_comes_and_goes_with_its_call():
    station = Station()
    air = station.air
    station.do("ptt", radio=1001, duration=3)
    station.run(7)
    ((granted, grant),) = air.messages(osp.GroupGrant)
    ((start, frequency, frames),) = air.calls()
    assert station.simulation.plan.bands.downlink(grant.channel) == frequency
    assert (grant.group_address, grant.source_address) == who(frames) == (101, 1001)
    assert 0.3 <= start - granted - 0.075 <= 0.4
    assert frames[0].header.group_address == 101
    assert [type(frame) for frame in frames[1:]] == ([Ldu1, Ldu2] * 9)[:17]
    assert b"".join(frame.imbe for frame in frames[1:3]) == b"".join(imbe.SILENCE) * 9

    ended, last = air.frames(frequency)[-1]
    updates = air.messages(osp.GroupGrantUpdate)
    assert last == Tdulc(link_control.CALL_TERMINATION)
    assert granted <= updates[0][0] < start < 9 < updates[-1][0] < ended - 0.1
    assert longest_gap(updates) < 0.2
    assert [air.keyed(t) - {air.control} for t in (4.9, 5.1, 9.4, 10.5)] == [
        set(),
        {frequency},
        {frequency},
        set(),
    ]


def test_on_vhf_the_grant_is_a_packet():
    station = Station(base=154.0)
    station.do("ptt", radio=2001, duration=1)
    station.run(3)
    (packet,) = [
        frame.packet for _, frame in station.air.frames(station.air.control) if isinstance(frame, Pdu)
    ]
    grant, ((_, frequency, frames),) = ExplicitGrant.decode(packet), station.air.calls()
    assert station.simulation.plan.bands.downlink(grant.tx_channel) == frequency
    assert (grant.group_address, grant.source_address) == who(frames) == (102, 2001)
    assert {update.group_address for _, update in station.air.messages(osp.ExplicitGrantUpdate)} == {102}


def test_emergency_and_encryption_are_flagged():
    station = Station()
    station.do("emergency", radio=1001)
    station.run(1)
    for radio in 1001, 2001, 4001:
        station.do("ptt", radio=radio, duration=1)
    station.run(3)
    calls = {who(frames)[1]: frames for *_, frames in station.air.calls()}
    grants = {grant.source_address: grant for _, grant in station.air.messages(osp.GroupGrant)}
    for radio, flags in {1001: EMERGENCY, 2001: 0, 4001: ENCRYPTED}.items():
        for message in word(calls[radio]), grants[radio]:
            assert message.service_options & (EMERGENCY | ENCRYPTED) == flags
        syncs = [calls[radio][0].header, *(frame.encryption for frame in calls[radio][2::2])]
        assert {sync.algorithm for sync in syncs} == {0x84 if flags == ENCRYPTED else CLEAR}
        assert len({sync.message_indicator for sync in syncs}) == (len(syncs) if flags == ENCRYPTED else 1)


def test_a_private_call_names_both_radios():
    station = Station()
    station.do("private_call", radio=1001, target=2002, duration=1)
    station.run(4)
    ((*_, frames),) = station.air.calls()
    assert (word(frames).source_address, word(frames).target_address) == (1001, 2002)


def test_speech_reaches_every_site_in_the_call_whole():
    station = Station("NORTH", "SOUTH")
    speech = Random(1).randbytes(11 * 100)
    station.do("ptt", radio=1001, duration=2, imbe=speech.hex())
    station.run(5)
    for air in station.air, *station.others:
        ((*_, frames),) = air.calls()
        assert speech in b"".join(frame.imbe for frame in frames[1:])


def test_a_reply_in_the_hang_time_keeps_the_carrier_up():
    station = Station()
    station.do("ptt", radio=1001, duration=1)
    station.run(1.5)
    station.do("ptt", radio=1003, duration=1)
    station.run(5)
    (_, frequency, first), (replied, same, second) = station.air.calls()
    assert (who(first), who(second), frequency) == ((101, 1001), (101, 1003), same)
    assert not any(isinstance(frame, Tdulc) for _, frame in station.air.frames(frequency, end=replied))


@pytest.mark.parametrize(("air", "hang_time"), [("ideal", 0), ("realistic", 1.5)])
def test_a_crowded_site_sends_every_granted_call_once_and_in_step(air, hang_time):
    station, chance = Station(air=air, hang_time=hang_time), Random(2)
    for _ in range(50):
        radio = 1000 * chance.randint(1, 4) + chance.randint(1, 3)
        station.do("ptt", radio=radio, duration=chance.uniform(1, 3))
        station.run(chance.uniform(0, 1))
    station.run(20)
    granted, calls = station.granted(), station.air.calls()
    assert len(granted) > 20
    assert len(calls) == len(granted)
    for group in range(101, 105):
        wanted = [event for event in granted if event.talkgroup == group]
        sent = [(start, frames) for start, _, frames in calls if who(frames)[0] == group]
        assert [who(frames)[1] for _, frames in sent] == [event.radio for event in wanted]
        assert all(0.4 < start - event.t < 2.5 for (start, _), event in zip(sent, wanted, strict=True))
    assert not any(isinstance(f, Damaged) for at in station.air.voice for _, f in station.air.frames(at))


def test_site_trunking_clears_the_network_flag_and_calls_go_on():
    station = Station()
    station.do("cut_link", site="NORTH")
    station.run(7)
    station.do("ptt", radio=1001, duration=1)
    station.run(2)
    for start, end, active in (1, 5, True), (11, 14, False):
        assert {bool(m.active) for _, m in station.air.messages(osp.RfssStatus, start, end)} == {active}
        services = station.air.messages(osp.SystemServices, start, end)
        assert {bool(m.services_available & NETWORK_ACTIVE) for _, m in services} == {active}
    assert [who(frames) for *_, frames in station.air.calls()] == [(101, 1001)]


def test_in_failsoft_the_control_channel_stops_and_the_others_send_its_word():
    station = Station()
    air = station.air
    station.do("failsoft", site="NORTH")
    station.run(11)
    station.do("ptt", radio=1001, duration=1)
    station.run(3)
    station.do("restore_site", site="NORTH")
    station.run(3)
    assert not air.frames(air.control, 5.1, 19)
    assert all(isinstance(frame, Tsdu) for _, frame in air.frames(air.control))
    for frequency in air.voice:
        sent = [frame for _, frame in air.frames(frequency, 5.1, 15.9)]
        assert sent == [Tdulc(link_control.FAILSOFT)] * 240
    assert [(frequency, who(frames)) for _, frequency, frames in air.calls()] == [(air.voice[0], (101, 1001))]
    assert air.keyed(21.5) == {air.control}


def test_a_failed_site_leaves_the_air_in_mid_call():
    station = Station()
    station.do("ptt", radio=1001, duration=9)
    station.run(1)
    station.do("fail_site", site="NORTH")
    station.run(2)
    assert (len(station.air.keyed(5.9)), station.air.keyed(7.3)) == (2, set())
    assert [sent.finished for sent in station.air.transmissions] == [True]


def test_the_control_channel_and_a_call_each_move_off_a_failed_channel():
    station = Station()
    air, spare = station.air, station.air.site.control[1].downlink
    station.do("ptt", radio=1001, duration=6)
    station.run(2)
    station.do("fail_channel", site="NORTH", frequency=air.voice[0] / 1e6)
    station.run(2)
    station.do("fail_channel", site="NORTH", frequency=air.control / 1e6)
    station.run(1)
    assert [air.keyed(t) for t in (6, 8.9)] == [{air.control, air.voice[0]}, {air.control, air.voice[1]}]
    assert air.keyed(9.9) == {spare, air.voice[1]}
    assert air.messages(osp.GroupGrantUpdate, frequency=spare)
