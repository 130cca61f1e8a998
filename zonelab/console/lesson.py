"""One run of an exercise. It does no I/O: events and the time go in, and steps come out."""

from dataclasses import replace
from typing import Any, Literal

from trunking.actions.base import Action
from trunking.events.base import Event
from trunking.events.radios import Heard
from zonelab.console.exercise import Exercise, Sign, Task
from zonelab.console.words import Words, wording
from zonelab.scenario.load import Step
from zonelab.scenario.patterns import Pattern

LONGEST_STAND_BY = 45.0  # after this a task opens even without its `ready` event
LAST_WORD = 2.0  # the debrief waits this long after the last task
LONGEST_TIMELINE = 400
ALWAYS_TOLD = {"site_mode", "controller_state", "drill_started", "drill_ended", "call_queued", "call_granted"}


def _shows(sign: Sign | None, seen: Event | Action) -> bool:
    if isinstance(sign, Pattern):
        return isinstance(seen, Event) and sign.matches(seen)
    if sign is None or type(seen) is not type(sign):
        return False
    return all(getattr(seen, key) == getattr(sign, key) for key in sign.model_fields_set)


class Lesson:
    def __init__(self, exercise: Exercise, words: Words, demonstration: bool = False) -> None:
        self.exercise = exercise
        self.demonstration = demonstration
        self.phase: Literal["preparing", "briefing", "running", "debrief"] = "preparing"
        self.results: list[float | None] = []  # how long each task took, or None if it was missed
        self.slips: dict[int, int] = {}  # how often each mistake was made
        self.timeline: list[dict[str, Any]] = []
        self._words, self._cast = words, set(exercise.cast)
        self._due: list[Step] = []  # on the lab's clock
        self._began = self._since = 0.0
        self._standing_by = False

    @property
    def task(self) -> Task | None:
        tasks = self.exercise.tasks[len(self.results) :]
        return tasks[0] if tasks and self.phase == "running" else None

    @property
    def over(self) -> bool:
        return self.phase == "debrief"

    def begin(self, now: float) -> None:
        self.phase, self._began = "running", now
        self._schedule(self.exercise.steps, now)
        self._set_up(now)

    def finish(self, now: float) -> None:
        """The tasks that are left count as missed."""
        for task in self.exercise.tasks[len(self.results) :]:
            self._record(task, now, None)
        self.phase, self._due = "debrief", []

    def observe(self, seen: Event | Action, t: float) -> None:
        if self.phase != "running" or t < self._began:
            return
        if isinstance(seen, Event):
            self._tell(seen)
        for n, (mistake, sign) in enumerate(self.exercise.mistakes):
            if _shows(sign, seen):
                self.slips[n] = self.slips.get(n, 0) + 1
                self._mark(t, "bad", f"Mistake: {mistake.say}")
        if (task := self.task) is None:
            return
        if self._standing_by:
            if _shows(task.ready, seen):
                self._open(task, t)
        elif _shows(task.done, seen) and (getattr(seen, "duration", None) or 0.0) >= task.entry.lasting:
            self._record(task, t, max(0.0, t - self._since))
            self._set_up(t)

    def advance(self, now: float) -> list[Step]:
        """The steps to take now."""
        if self.phase != "running":
            return []
        task, waited = self.task, now - self._since
        if now >= self._began + self.exercise.duration or (task is None and waited >= LAST_WORD):
            self.finish(now)
        elif task and self._standing_by and waited >= LONGEST_STAND_BY:
            self._open(task, now)
        elif task and not self._standing_by and waited >= task.entry.within:
            self._record(task, now, None)
            self._set_up(now)
        ready = sorted((step for step in self._due if step.at <= now), key=lambda step: step.at)
        self._due = [step for step in self._due if step.at > now]
        return ready

    def _schedule(self, steps: list[Step], now: float) -> None:
        self._due += [replace(step, at=now + step.at) for step in steps]

    def _set_up(self, now: float) -> None:
        self._since, self._standing_by = now, True
        if task := self.task:
            self._schedule(task.setup, now)
            if task.ready is None:
                self._open(task, now)

    def _open(self, task: Task, now: float) -> None:
        self._since, self._standing_by = now, False
        if self.demonstration:
            self._schedule(task.answer, now)

    def _record(self, task: Task, now: float, took: float | None) -> None:
        self.results.append(took)
        level, verdict = ("bad", "missed") if took is None else ("good", "done")
        self._mark(now, level, f"Task {len(self.results)} {verdict}: {task.entry.say}")

    def _mark(self, t: float, level: str, text: str) -> None:
        if len(self.timeline) < LONGEST_TIMELINE:
            self.timeline.append({"t": t, "level": level, "text": text, "milestone": True})

    def _tell(self, event: Event) -> None:
        if isinstance(event, Heard) and event.radio not in self._words.units:
            return  # a simulated radio
        about = {getattr(event, "radio", None), getattr(event, "talker", None)}
        wanted = event.event in ALWAYS_TOLD or about & self._cast
        if wanted and (worded := wording(event)) and len(self.timeline) < LONGEST_TIMELINE:
            self.timeline.append(self._words.line(event, worded))

    def _status(self, n: int) -> str:
        if n < len(self.results):
            return "missed" if self.results[n] is None else "done"
        if self.task is not self.exercise.tasks[n]:
            return "later"
        return "stand_by" if self._standing_by else "now"

    def describe(self) -> dict[str, Any]:
        entry, task = self.exercise.entry, self.task
        shown: dict[str, Any] = {
            "title": entry.title,
            "phase": self.phase,
            "demonstration": self.demonstration,
            "briefing": entry.briefing,
            "cast": self.exercise.cast,
            "began": self._began,
            "deadline": self._since + task.entry.within if task and not self._standing_by else None,
            "tasks": [
                {
                    "who": each.who,
                    "say": each.say,
                    "status": self._status(n),
                    **({"why": each.why, "took": self.results[n]} if n < len(self.results) else {}),
                }
                for n, each in enumerate(entry.tasks)
            ],
        }
        if self.phase == "debrief":
            shown["debrief"], shown["timeline"] = entry.debrief, self.timeline
            shown["mistakes"] = [
                {"say": mistake.say, "why": mistake.why, "times": self.slips.get(n, 0)}
                for n, mistake in enumerate(entry.mistakes)
            ]
        return shown
