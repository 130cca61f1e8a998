import pytest
from ruamel.yaml import YAML

from protocol import air, osp
from protocol.contents import contents
from protocol.datagram import Plane, envelope
from sitesim.message_faults import MOST_RULES
from tests.rig import Rig, radio, site
from tests.support import ROOT
from trunking.actions import as_data, parse_action
from trunking.errors import BadInput
from trunking.node.core import Boot, Node, site_address


class Listener(Node):
    """Hears site A, and keeps each message with its time."""

    def __init__(self, name="listener"):
        super().__init__(name, Boot())
        self.heard = []

    def on_start(self, cookie=0):
        self.send(site_address("A"), envelope(Plane.UPLINK, 1, 1) + air.Listen(cookie).encode())

    def on_datagram(self, datagram, peer):
        for part in contents(datagram).parts:
            self.heard.append((self.now, part))
            if part.name == "CHALLENGE":
                self.on_start(part.fields["cookie"])

    def times(self, name):
        return [round(t - 5.1, 2) for t, part in self.heard if part.name == name and t > 5.1]

    def parts(self, name):
        return [part for t, part in self.heard if part.name == name and t > 5.1]


@pytest.fixture
def rig():
    rig = Rig()
    rig.ear, rig.other_ear = Listener(), Listener("other")
    rig.network.add(rig.ear)
    rig.network.add(rig.other_ear)
    rig.run(0.1)
    return rig


def call(rig, radio="FIRE-A", wait=4):
    rig.do("ptt", radio=radio, duration=2)
    rig.run(wait)


def test_a_dropped_grant_is_lost_to_every_listener_and_counts_once(rig):
    rig.do("drop", site="A", message="GRP_V_CH_GRANT")
    call(rig)
    assert rig.ear.times("GRP_V_CH_GRANT")[0] == rig.other_ear.times("GRP_V_CH_GRANT")[0] == 0.5
    assert (
        len(rig.seen("message_fault", site="A", fault="drop", message="GRP_V_CH_GRANT", inbound=False)) == 1
    )
    assert rig.sites["A"].ports.messages.rules == []


def test_dropped_requests_make_the_radio_ask_again(rig):
    rig.do("drop", message="grp_v_req", radio="FIRE-A", count=2)
    call(rig, "LAW-A", 0)
    call(rig)
    assert rig.seen("call_granted", radio="LAW-A")[0].t < 5.2
    assert rig.seen("call_granted", radio="FIRE-A")[0].t > 6.1
    assert len(rig.seen("message_fault", inbound=True)) == 2


def test_skip_lets_the_first_matches_pass(rig):
    rig.do("drop", site="A", message="CALL_ALRT", skip=1, count=2)
    for number in range(1, 5):
        rig.do("inject", site="A", message="CALL_ALRT", fields={"source_address": number})
    rig.run(0.1)
    assert [part.fields["source_address"] for part in rig.ear.parts("CALL_ALRT")] == [1, 4]


def test_a_block_is_taken_out_of_a_beacon_and_the_rest_stay_until_cleared(rig):
    rig.do("drop", site="A", message="IDEN_UP*", count="all")
    rig.run(7)
    assert rig.ear.times("IDEN_UP") == []
    assert rig.ear.times("BEACON") == rig.ear.times("RFSS_STS_BCST") != []
    rig.do("clear_faults")
    rig.run(3)
    assert len(rig.ear.times("IDEN_UP")) == 1


def test_a_delayed_message_is_passed_by_later_ones(rig):
    rig.do("delay", site="A", message="VOICE_START", direction="outbound", talkgroup="FIRE", by="3s")
    call(rig)
    assert (rig.ear.times("VOICE_END"), rig.ear.times("VOICE_START")) == ([2.0], [3.0])


def test_repeats_come_at_their_interval(rig):
    rig.do("repeat", site="A", message="GRP_V_CH_GRANT", times=2, every=0.25)
    call(rig)
    assert rig.ear.times("GRP_V_CH_GRANT") == [0.0, 0.25, 0.5]


def test_corruption_fails_the_crc_alike_for_all(rig):
    rig.do("corrupt", site="A", message="GRP_V_CH_GRANT")
    call(rig)
    (bad,) = rig.ear.parts("BAD_BLOCK")
    assert "CRC" in bad.problem
    assert [bad.fields] == [part.fields for part in rig.other_ear.parts("BAD_BLOCK")]
    assert rig.ear.times("GRP_V_CH_GRANT")[0] == 0.5


@pytest.mark.parametrize(
    ("grants", "name"), [("implicit", "GRP_V_CH_GRANT"), ("explicit", "GRP_V_CH_GRANT_EXP")]
)
def test_corruption_can_set_a_field_under_a_good_crc(grants, name):
    rig, ear = Rig(settings={"grants": grants}), Listener()
    rig.network.add(ear)
    rig.run(0.1)
    rig.do("corrupt", message=name, set={"group_address": "LAW"}, fields={"source_address": "FIRE-A"})
    call(rig)
    assert [(p.fields["group_address"], p.fields["source_address"]) for p in ear.parts(name)][:2] == [
        (102, 1),
        (101, 1),
    ]


def test_the_link_sends_a_dropped_record_again(rig):
    rig.do("drop", site="A", message="ASSIGN")
    call(rig)
    assert 0.25 <= rig.ear.times("GRP_V_CH_GRANT")[0] <= 0.45
    assert rig.controller.counters["link_resends"] == 1


def test_an_injected_request_is_answered(rig):
    fields = {"group_address": "LAW", "source_address": "LAW-A"}
    rig.do("inject", site="A", message="GRP_V_REQ", fields=fields)
    rig.run(1)
    assert rig.seen("call_granted", radio="LAW-A", talkgroup="LAW")


def test_hex_goes_out_as_it_is_or_with_a_crc_added(rig):
    block = osp.CallAlert(7, 8).encode()
    for text in (block.hex(), "0x" + block[:10].hex(" "), block[:10].hex() + "0000", "85A4" + 16 * "1"):
        rig.do("inject", site="A", hex=text)
    rig.run(0.1)
    assert [part.name for _, part in rig.ear.heard[-4:]] == ["CALL_ALRT"] * 2 + ["BAD_BLOCK", "VENDOR_OTHER"]


def test_nothing_can_be_injected_without_a_control_channel(rig):
    rig.do("failsoft", site="A")
    with pytest.raises(BadInput, match="A has no control channel now: its mode is failsoft"):
        rig.do("inject", site="A", message="CALL_ALRT")


def test_rules_are_limited(rig):
    for _ in range(MOST_RULES):
        rig.do("drop", site="A", message="CALL_ALRT")
    with pytest.raises(BadInput, match="clear_faults"):
        rig.do("drop", site="A", message="CALL_ALRT")


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        ({"do": "drop", "message": "GRP_V_GRANT"}, "did you mean 'GRP_V_CH_GRANT'"),
        ({"do": "drop", "message": "BEACON", "radio": 1}, "BEACON names no radio"),
        ({"do": "drop", "message": "DENY_RSP", "fields": {"reasn": 1}}, "did you mean 'reason'"),
        ({"do": "drop", "message": "DENY_RSP", "fields": {"reason": "busy"}}, "takes a whole number"),
        ({"do": "drop", "message": "DENY_RSP", "fields": {"target_address": "X"}}, "there is no radio 'X'"),
        ({"do": "delay", "message": "BEACON"}, "by"),
        ({"do": "corrupt", "message": "BEACON", "set": {"nac": 1}}, "no control channel message 'BEACON'"),
        ({"do": "inject", "message": "CALL_ALRT", "fields": {"target_address": 1 << 24}}, "fit in 24 bits"),
        ({"do": "inject", "hex": "1234"}, "20, 24 or 48 hex digits"),
        ({"do": "inject"}, "either `message`"),
        ({"do": "inject", "message": "GRP_V_CH_GRANT_EXP", "direction": "inbound"}, "one block at a time"),
    ],
)
def test_a_fault_that_could_never_work_is_refused(rig, action, cause):
    with pytest.raises(BadInput, match=cause):
        parse_action({"site": "A", **action}, rig.plan.names)


def test_an_action_survives_being_sent_to_another_process(rig):
    data = {
        "do": "corrupt",
        "message": "*_RSP",
        "radio": "FIRE-A",
        "count": "all",
        "fields": {"reason": "0x40"},
    }
    action = parse_action(data, rig.plan.names)
    assert parse_action(as_data(action), rig.plan.names) == action
    assert (action.radio, action.fields) == (1, {"reason": 0x40})


@pytest.mark.parametrize(
    ("fault", "repair"),
    [
        ({"do": "cut_link"}, {"do": "restore_link"}),
        ({"do": "impair", "delay": 0.01}, {"do": "impair"}),
        ({"do": "tap"}, {"do": "tap", "on": False}),
        ({"do": "drop", "message": "CALL_ALRT"}, {"do": "clear_faults"}),
        ({"do": "drop", "message": "CALL_ALRT"}, {"do": "inject", "message": "CALL_ALRT"}),
    ],
)
def test_the_paths_are_bypassed_only_while_nothing_is_set(rig, fault, repair):
    ports = rig.sites["A"].ports
    rig.run(30)
    assert ports.clear
    rig.act(parse_action({**fault, "site": "A"}))
    assert not ports.clear
    rig.act(parse_action({**repair, "site": "A"}))
    rig.run(4)
    assert ports.clear


def test_a_site_is_tapped_while_any_name_is_on(rig):
    for name, on in (("one", True), ("other", True), ("one", False)):
        rig.do("tap", site="A", name=name, on=on)
    rig.run(4)
    assert rig.seen("datagram", site="A")
    rig.do("tap", name="other", on=False)
    stopped = rig.now + 1e-6
    rig.run(4)
    assert not rig.seen("datagram", since=stopped)


def test_the_manuals_examples_are_carried_out():
    text = (ROOT / "docs" / "message-faults.md").read_text().split("```")[1].removeprefix("yaml")
    rig = Rig(sites=[site("RIDGE", 1)], radios=[radio("ENGINE-1", 1, "FIRE", "RIDGE")])
    *faults, clear = YAML(typ="safe").load(text)
    for step in faults:
        rig.do(step.pop("do"), **{key: value for key, value in step.items() if key != "at"})
    call(rig, "ENGINE-1")
    assert {event.fault for event in rig.seen("message_fault")} == {"drop", "delay", "corrupt"}
    rig.do(clear["do"])
    assert rig.sites["RIDGE"].ports.messages.rules == []
