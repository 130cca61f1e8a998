import pytest

from tests.support import ROOT, command
from tests.zonelab.console.classroom import Classroom
from trunking.errors import BadInput
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from zonelab.console.catalogue import BUILT_IN, Catalogue
from zonelab.console.exercise import load_exercise
from zonelab.console.lesson import Lesson

BUSY, DRILL = "Busy queue and callback", "York County failsoft drill"
TITLES = [
    BUSY,
    "Travelling on a home talkgroup",
    "Site trunking",
    DRILL,
    "Emergency outside the service area",
]


CATALOGUES = {}


def lesson_of(room, title, demonstration=False):
    return Lesson(
        CATALOGUES.setdefault(room.plan.system.name, Catalogue(room.plan))[title],
        room.journal.words,
        demonstration,
    )


def statuses(debrief):
    return [task["status"] for task in debrief["tasks"]]


@pytest.mark.parametrize(("seed", "simulated"), [(0, 0), (1, 21)])
@pytest.mark.parametrize("title", TITLES)
def test_the_model_answer_does_every_task(title, seed, simulated):
    room = Classroom(seed=seed, simulated=simulated)
    debrief = room.teach(lesson_of(room, title, demonstration=True))
    assert set(statuses(debrief)) == {"done"}, statuses(debrief)
    assert all(mistake["times"] == 0 for mistake in debrief["mistakes"])
    assert debrief["timeline"][-1]["t"] - debrief["began"] < 75, "a task waited for a cue that never came"


@pytest.mark.parametrize("title", TITLES)
def test_a_trainee_who_does_nothing_misses_every_task(title):
    room = Classroom()
    assert set(statuses(room.teach(lesson_of(room, title)))) == {"missed"}


def test_the_drill_runs_on_york_county_too():
    room = Classroom("york-county", simulated=45)
    debrief = room.teach(lesson_of(room, DRILL, demonstration=True))
    assert set(statuses(debrief)) == {"done"}
    assert debrief["cast"] == [room.id("COUNTY-911"), room.id("ENGINE-1")]


def test_the_debrief_has_mistakes_misses_and_a_timeline():
    room = Classroom()
    start = room.now

    def impatient():
        if room.now - start in (4, 6):
            room.after(0.5, "ptt", radio="PLOW-1")
            room.do("release_ptt", radio="PLOW-1")

    debrief = room.teach(lesson_of(room, BUSY), impatient)
    assert statuses(debrief) == ["done", "done", "missed"]  # the callback keyed the radio, but nobody spoke
    assert [mistake["times"] for mistake in debrief["mistakes"]] == [1]
    story = [
        "PLOW-1 is queued on ROADS at priority 6",
        "Task 1 done",
        "Mistake: Keying again",
        "MEDIC-1 talks on EMS",
        "PLOW-1 talks on ROADS",
        "Task 3 missed",
    ]
    lines = iter(line["text"] for line in debrief["timeline"])
    assert [any(text.startswith(part) for text in lines) for part in story] == [True] * len(story)


def test_a_system_that_lacks_the_cast_says_what_to_do():
    catalogue = Catalogue(Plan(load_fleetmap("wyoming")))
    assert [each["title"] for each in catalogue.describe()] == TITLES
    assert all(each["advice"].endswith("zonelab up classroom") for each in catalogue.describe())
    with pytest.raises(BadInput, match="zonelab up classroom"):
        catalogue[BUSY]


OWN = """\
fleetmap: classroom
duration: 1m
exercise:
  title: Radio check
  briefing: Call dispatch.
  tasks:
    - who: POLICE-1
      say: Key up.
      done: {event: call_granted, radio: POLICE-1}
"""


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        ("who: POLICE-1", "who: POLICE-11", r"own.yaml:7: .*did you mean 'POLICE-1'"),
        ("who: POLICE-1", "who: 77", r"own.yaml:7: .*lists no radio 77"),
        ("call_granted", "call_grant", r"own.yaml:9: .*did you mean 'call_granted'"),
        ("event: call_granted, ", "", r"own.yaml:9: .*give an `event`"),
        ("say:", "sey:", r"own.yaml:8: .*'say'"),
        ("Key up.", "Key up.\n      lasting: 3s", r"own.yaml:9: .*has a `duration`"),
        ("Key up.", "Key up.\n      setup: {at: 1s, do: cut_link, site: WET}", r"own.yaml:9: .*'WEST'"),
        (OWN[OWN.index("exercise") :], "", "has no `exercise`"),
    ],
)
def test_a_fault_in_an_exercise_is_named_with_its_line(tmp_path, old, new, error):
    (tmp_path / "own.yaml").write_text(OWN.replace(old, new))
    with pytest.raises(BadInput, match=error):
        load_exercise(tmp_path / "own.yaml", Plan(load_fleetmap("classroom")))


def test_an_exercise_of_ones_own_is_offered_last(tmp_path):
    (tmp_path / "own.yaml").write_text(OWN.replace("event:", "Event:"))
    catalogue = Catalogue(Plan(load_fleetmap("classroom")), [tmp_path / "own.yaml"])
    assert [each["title"] for each in catalogue.describe()] == [*TITLES, "Radio check"]


def test_up_refuses_an_exercise_that_its_system_cannot_run():
    result = command(
        "zonelab", "up", "york-county", "--port", 0, "--exercise", BUILT_IN / "1-busy-queue.yaml"
    )
    assert (result.returncode, result.stdout) == (2, "")
    assert "1-busy-queue.yaml:" in result.stderr and "no site 'WEST'" in result.stderr


def test_the_manuals_example_works(tmp_path):
    (tmp_path / "own.yaml").write_text(
        (ROOT / "docs/console.md").read_text().split("```yaml\n")[1].split("```")[0]
    )
    room = Classroom()
    lesson = Lesson(load_exercise(tmp_path / "own.yaml", room.plan), room.journal.words, demonstration=True)
    assert statuses(room.teach(lesson)) == ["done"]
