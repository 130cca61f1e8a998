from msgspec.structs import replace

from tests.rig import Rig, radio, site
from trunking.events.sites import Datagram
from zonelab.diagram import draw
from zonelab.ladder import Ladder, of_call


def tapped(**sections):
    rig = Rig(**sections)
    rig.do("tap")
    return rig


def test_a_call_is_drawn_from_request_to_release():
    rig = tapped(radios=[radio("FIRE-A", 1, "FIRE", "A"), radio("LAW-B", 4, "LAW", "B")])
    rig.do("ptt", radio="FIRE-A", duration=1)
    rig.do("ptt", radio="LAW-B", duration=1)
    rig.run(5)
    rows = of_call(Ladder(rig.plan).rows(rig.events), radio=1, talkgroup=101)
    assert [line[11:] for line in draw(rows, rig.plan).splitlines()] == [
        "radios               A                    controller",
        "|---- GRP_V_REQ ---->|                    |  FIRE-A, FIRE",
        "|                    |---- GRP_V_REQ ---->|  FIRE-A, FIRE",
        "|                    |<------ ASSIGN -----|  FIRE-A, FIRE",
        "|<-- GRP_V_CH_GRANT -|                    |  FIRE-A, FIRE, 852.0375 MHz",
        "|--- VOICE_START --->|                    |  FIRE-A, FIRE, 807.0375 MHz",
        "|                    |------ KEY_UP ----->|  FIRE-A, FIRE",
        "|<--- VOICE_START ---|                    |  FIRE-A, FIRE, 852.0375 MHz",
        "|---- VOICE_END ---->|                    |  FIRE-A, FIRE, 807.0375 MHz",
        "|<---- VOICE_END ----|                    |  FIRE-A, FIRE, 852.0375 MHz",
        "|                    |------ DEKEY ------>|  FIRE-A, FIRE",
        "|                    |<----- RELEASE -----|  FIRE",
        "|<--- LC_CALL_TERM --|                    |  FIRE, 852.0375 MHz",
    ]
    assert {row.call for row in rows[2:]} == {rig.seen("call_granted", radio=1)[0].call}


def test_a_block_for_two_listeners_is_one_row_but_a_repeat_is_two():
    rig = tapped()
    rig.do("inject", site="A", message="CALL_ALRT", fields={"target_address": 77})
    rig.run(0.01)
    sent = rig.seen("datagram", site="A", peer="radios", sent=True)[0]
    assert len(Ladder(rig.plan).rows([sent, replace(sent, peer="127.0.0.1:9")])) == 1
    assert len(Ladder(rig.plan).rows([sent, sent])) == 2


def test_bytes_that_are_no_datagram_are_a_row():
    plan = Rig().plan
    (row,) = Ladder(plan).rows([Datagram(1.0, "A", "127.0.0.1:9", False, "ff" * 9)])
    assert (row.name, row.source, row.summary) == ("MALFORMED", "radios", "not a zonectl datagram")


def test_many_sites_fit_a_terminal():
    sites = [site(name, number) for number, name in enumerate("ABCDE", 1)]
    rig = tapped(sites=sites, radios=[radio(f"R{n}", n, "FIRE", name) for n, name in enumerate("ABCDE", 1)])
    rig.do("ptt", radio="R1", duration=1)
    rig.run(0.5)
    text = draw(of_call(Ladder(rig.plan).rows(rig.events), 1, 101), rig.plan)
    assert text.count("GRP_V_CH_GRANT") == 5
    assert max(map(len, text.splitlines())) < 110
