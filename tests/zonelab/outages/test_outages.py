import pytest

from tests.dispatch_rig import County, bare
from tests.rig import overlapping, site
from trunking.errors import BadInput
from trunking.schema import HOUR
from zonelab.outages.entry import Outage

SIX = [site("A", 1, 5), site("B", 2, 5, high_traffic=True, generator=False)]


def channels(name, count):
    return [("fail_channel", {"site": name, "frequency": f}) for f in SIX["AB".index(name)]["voice"][:count]]


def alarm(name, kind):
    return "alarm", {"site": name, "kind": kind}


def both(do):
    return [(do, {"site": name}) for name in "AB"]


def repair(do, keys):
    undo = {"alarm": "alarm", "failsoft": "restore_site"}.get(do) or "restore_" + do.split("_")[1]
    return undo, keys | ({"on": False} if do == "alarm" else {})


@pytest.mark.parametrize(
    ("sites", "faults", "logged"),
    [
        (SIX, [("fail_controller", {})], [("zone", 1)]),
        (SIX, [("fail_site", {"site": "A"})], [("site", 1)]),
        (overlapping(), [("fail_site", {"site": "A"})], [("site", 2)]),
        (overlapping(), [("failsoft", {"site": "A"})], [("site", 2)]),
        (overlapping(), both("fail_site"), [("site", 2), ("site", 2), ("sites", 1)]),
        (SIX, [("cut_link", {"site": "A"})], [("link", 2)]),
        (SIX, both("cut_link"), [("link", 2), ("link", 2), ("links", 1)]),
        (SIX, channels("A", 1), [("channels", 4)]),
        (SIX, channels("B", 1), [("channels", 3)]),
        (SIX, channels("A", 2), [("channels", 2)]),
        (SIX, channels("A", 3), [("channels", 2)]),
        (SIX, channels("A", 4), [("channels", 1)]),
        (SIX, [alarm("A", "power")], [("power", 4)]),
        (SIX, [alarm("B", "power")], [("power", 2)]),
        (SIX, [alarm("A", "generator")], [("generator", 4)]),
        (SIX, [alarm("A", "power"), alarm("A", "generator")], [("power", 2), ("generator", 4)]),
        *((SIX, [alarm("A", kind)], [(kind, 3)]) for kind in ("hvac", "interference", "coverage")),
    ],
)
def test_a_failure_opens_with_the_tables_severity_and_closes_on_repair(sites, faults, logged):
    rig = bare(sites=sites)
    for do, keys in faults:
        rig.do(do, **keys)
    rig.run(30)
    assert [(event.kind, event.severity) for event in rig.seen("outage_opened")] == logged
    assert rig.seen("outage_closed") == []
    for do, keys in (repair(*fault) for fault in faults):
        rig.do(do, **keys)
    rig.run(30)
    assert len(rig.seen("outage_opened")) == len(rig.seen("outage_closed")) == len(logged)
    assert rig.lab("outages") == rig.lab("alarms") == []


def test_one_console_and_then_a_whole_centre():
    rig = County()
    rig.after(1, "fail_console", console="DESK")
    rig.after(1, "fail_console", console="REMOTE")
    assert [(each["kind"], each["severity"]) for each in rig.lab("outages")] == [
        ("console", 3),
        ("centre", 1),
        ("console", 3),
    ]


def test_a_link_that_stays_down_after_the_controller_returns_is_logged():
    rig = bare()
    rig.after(10, "fail_controller")
    rig.after(10, "cut_link", site="B")
    rig.after(20, "restore_controller")
    assert [(each["kind"], each["sites"]) for each in rig.lab("outages")] == [("link", ["B"])]


def test_severity_rises_by_itself_and_falls_only_by_hand():
    rig = bare(sites=SIX)
    faults = channels("A", 2)
    for do, keys in [*faults, repair(*faults[1])]:
        rig.after(2, do, **keys)
    assert rig.lab("outages")[0]["severity"] == 2
    rig.do("update_outage", outage=1, severity=4, plan="Swap the amplifier", by="Kim")
    rig.after(2, *alarm("B", "hvac")[:1], **alarm("B", "hvac")[1])
    assert [(event.by, event.severity, event.note) for event in rig.seen("outage_updated")] == [
        ("lab", 2, "2 of 6 channels down at A; severity raised from 4 to 2"),
        ("Kim", 4, "plan: Swap the amplifier; severity lowered from 2 to 4"),
    ]
    with pytest.raises(BadInput, match="closes by itself"):
        rig.do("close_outage", outage=1)


def test_open_outages_escalate_and_a_technician_spares_the_first_step():
    rig = bare(sites=[site("A", 1)])
    rig.do("fail_site", site="A")
    rig.do("fail_controller")  # so that nothing runs, and the hours pass quickly
    for what in ("Antenna iced", "Fence down"):
        rig.after(1, "report_outage", what=what, severity=3, sites="A")
    fence = rig.one("outage_opened", what="Fence down").outage
    iced = rig.one("outage_opened", what="Antenna iced").outage
    rig.after(5 * HOUR, "update_outage", outage=fence, on_site=True)
    rig.after(4 * HOUR, "close_outage", outage=fence)

    def steps(outage):
        return [(round(e.t / HOUR), e.step) for e in rig.seen("outage_escalated", outage=outage)]

    assert steps(iced) == [(2, "no_technician"), (4, "not_restored"), (6, "engineering"), (8, "vendor")]
    assert steps(fence) == [(4, "not_restored")]
    rig.do("update_outage", outage=fence, report="A cow did it")
    assert rig.seen("outage_updated", outage=fence)[-1].note == "A cow did it"
    with pytest.raises(BadInput, match="no outage 9"):
        rig.do("update_outage", outage=9, report="x")


@pytest.mark.parametrize(
    ("severity", "hours", "missed"),
    [
        (1, {"closed": 0.9}, []),
        (1, {"closed": 1.1}, ["mobilise"]),
        (1, {"mobilised": 0.5, "arrived": 2, "closed": 5.9, "updates": [1.9]}, []),
        (1, {"mobilised": 0.5, "arrived": 2, "closed": 6.1, "updates": [1.9]}, ["update", "restore"]),
        (2, {"mobilised": 1.5, "closed": 3, "updates": [2.1]}, ["update"]),
        (3, {"mobilised": 3.9, "arrived": 4, "closed": 9, "updates": [2, 6]}, []),
        (4, {"mobilised": 1, "arrived": 1, "closed": 23}, []),
        (4, {}, ["mobilise", "update", "restore"]),
    ],
)
def test_deadlines(severity, hours, missed):
    times = {k: [h * HOUR for h in v] if isinstance(v, list) else v * HOUR for k, v in hours.items()}
    levels = dict.fromkeys(("severity", "first_severity", "worst_seen"), severity)
    outage = Outage(number=1, kind="", subject="", what="", sites=[], by="", opened=0, **levels, **times)
    assert outage.missed(now=100 * HOUR) == missed
