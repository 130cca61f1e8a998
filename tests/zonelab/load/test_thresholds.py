import pytest

from trunking.errors import BadInput
from zonelab.load.thresholds import Threshold
from zonelab.load.timings import Timings
from zonelab.load.usage import bottleneck


def timings(*values):
    made = Timings()
    for value in values:
        made.add(value)
    return made.summary()


RESULTS = {
    "calls_offered": 200,
    "calls_queued": 3,
    "calls_unanswered": 0,
    "calls_missed": 50,
    "recovered_after": None,
    "latency": {"grant": timings(*[0.002] * 98, 0.06, 0.07), "wait": timings(), "registration": timings()},
    "sites": [
        {"calls_offered": 190, "calls_queued": 0, "grant_p99": 0.002},
        {"calls_offered": 10, "calls_queued": 3, "grant_p99": 0.07},
        {"calls_offered": 0, "calls_queued": 0, "grant_p99": None},
    ],
}


@pytest.mark.parametrize(
    ("text", "passed", "measured"),
    [
        ("p99<50ms", False, "60 ms"),
        ("P95 under 50 ms", True, "2 ms"),
        ("grant.max <= 0.07s", True, "70 ms"),
        ("queued<1%", False, "1.50%"),
        ("calls_queued<4", True, "3"),
        ("unanswered=0", True, "0"),
        ("missed<=20%", True, "20.0%"),
        ("offered over 200", False, "200"),
        ("site.queued<2%", False, "30.0%"),
        ("site.offered>=0", True, "0"),
        ("site.p99<1s", True, "70 ms"),
        ("wait.p99<1s", True, "0 s"),
        ("registration.p99<1s", False, "nothing to measure"),
        ("recovery<30s", False, "nothing to measure"),
    ],
)
def test_verdicts(text, passed, measured):
    verdict = Threshold.parse(text).judge(RESULTS)
    assert (verdict["passed"], verdict["measured"]) == (passed, measured)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("p99", "in quotes"),
        ("p99<50", "give the unit"),
        ("p99<5%", "not a duration"),
        ("qeued<1%", "did you mean 'queued'"),
        ("queued<0.01", "a share of them"),
    ],
)
def test_mistakes(text, cause):
    with pytest.raises(BadInput, match=cause):
        Threshold.parse(text)


def test_percentiles_keep_three_figures_from_microseconds_to_minutes():
    summary = timings(*(1.01**power / 1e4 for power in range(1, 1501)))
    assert summary["p50"] == pytest.approx(1.01**750 / 1e4, rel=1e-3)
    assert summary["p99"] == pytest.approx(1.01**1485 / 1e4, rel=1e-3)
    assert summary["p99.99"] <= summary["max"] == 1.01**1500 / 1e4


def test_the_generator_is_blamed_only_when_it_shows_strain():
    assert bottleneck(behind=0, late=0.003, generator_cpu=0.5, machine_cpu=1) is None
    assert "missed 12 starts" in bottleneck(12, 0, 0.5, 0.5)
    assert "80 ms late" in bottleneck(0, 0.08, 0.5, 0.5)
    assert bottleneck(0, 0, 0.97, 0.5).endswith("97% of a core. Spread the radios with --processes.")
    assert bottleneck(0, 0, 0.97, 1).endswith("run the radios on another.")
