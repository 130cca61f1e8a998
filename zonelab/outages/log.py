"""Opening, updating, escalating and closing outages."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from trunking.actions.outages import CloseOutage, ReportOutage, UpdateOutage
from trunking.errors import BadInput
from trunking.events.outages import OutageClosed, OutageEscalated, OutageOpened, OutageUpdated
from trunking.schema import HOUR
from trunking.times import stamp
from zonelab.outages.entry import REPORTED, Note, Outage

if TYPE_CHECKING:
    from zonelab.systems.overseer import Overseer

LAB = "lab"
ESCALATIONS = {2: "no_technician", 4: "not_restored", 6: "engineering", 8: "vendor"}
CLOSED_KEPT = 1000


class Failure(NamedTuple):
    kind: str
    subject: str
    severity: int
    sites: list[str]
    what: str


class OutageLog:
    def __init__(self, lab: Overseer) -> None:
        self.lab = lab
        self.open: dict[int, Outage] = {}
        self.on_change: Callable[[Outage], None] = lambda outage: None
        self._closed: dict[int, Outage] = {}  # the latest, since a report often follows the repair
        self._last = 0
        lab.on(ReportOutage, self._report)
        lab.on(UpdateOutage, self._update)
        lab.on(CloseOutage, self._close_by_hand)

    def restore(self, outages: list[Outage]) -> None:
        """Take up the log of an earlier run."""
        for outage in outages:
            self._last = max(self._last, outage.number)
            if outage.closed is None:
                self._follow(outage)
            else:
                self._keep(outage)

    def seen(self) -> dict[tuple[str, str], Outage]:
        """The open ones that the lab found for itself."""
        return {(each.kind, each.subject): each for each in self.open.values() if each.kind != REPORTED}

    def match(self, failures: list[Failure], closing: bool = True) -> None:
        """Bring the log into line with all that is wrong now."""
        unmatched = self.seen()
        for failure in failures:
            if outage := unmatched.pop((failure.kind, failure.subject), None):
                self._worsen(outage, failure)
            else:
                self._open(failure, LAB)
        for outage in unmatched.values() if closing else ():
            self._close(outage, LAB)

    def _open(self, failure: Failure, by: str, area: str | None = None) -> Outage:
        lab, severity = self.lab, failure.severity
        self._last += 1
        outage = Outage(
            number=self._last,
            **failure._asdict(),
            area=area,
            by=by,
            opened=lab.unix_time,
            first_severity=severity,
            worst_seen=severity,
        )
        self._follow(outage)
        self.on_change(outage)
        lab.emit(OutageOpened(lab.now, severity, outage.sites, outage.number, outage.kind, outage.what, by))
        return outage

    def _follow(self, outage: Outage) -> None:
        self.open[outage.number] = outage
        if hours := next((hours for hours in ESCALATIONS if hours > outage.escalated), None):
            wait = max(0.0, outage.opened + hours * HOUR - self.lab.unix_time)
            self.lab.after(wait, self._escalate, outage, hours)

    def _escalate(self, outage: Outage, hours: int) -> None:
        if outage.closed is not None:
            return
        outage.escalated, step = hours, ESCALATIONS[hours]
        if step != "no_technician" or outage.arrived is None:
            self._note(outage, LAB, f"escalated after {hours} h: {step.replace('_', ' ')}")
            self.lab.emit(
                OutageEscalated(self.lab.now, outage.severity, outage.sites, outage.number, hours, step)
            )
        self._follow(outage)

    def _worsen(self, outage: Outage, failure: Failure) -> None:
        """A partial repair does not ease the deadlines: only a person lowers a severity."""
        more = [site for site in failure.sites if site not in outage.sites]
        if more or failure.severity < outage.worst_seen:
            outage.sites, outage.what = outage.sites + more, failure.what
            outage.worst_seen = min(outage.worst_seen, failure.severity)
            self._amend(outage, LAB, [failure.what], min(outage.severity, failure.severity))

    def _amend(self, outage: Outage, by: str, parts: list[str], severity: int) -> None:
        if severity != outage.severity:
            verb = "raised" if severity < outage.severity else "lowered"
            parts = [*parts, f"severity {verb} from {outage.severity} to {severity}"]
        outage.severity, note = severity, "; ".join(parts) or f"severity stays {severity}"
        self._note(outage, by, note)
        self.lab.emit(OutageUpdated(self.lab.now, severity, outage.sites, outage.number, note, by))

    def _note(self, outage: Outage, by: str, text: str) -> None:
        outage.notes.append(Note(self.lab.unix_time, by, text))
        self.on_change(outage)

    def _close(self, outage: Outage, by: str) -> None:
        lab = self.lab
        del self.open[outage.number]
        outage.closed = max(outage.opened, lab.unix_time)
        self._keep(outage)
        self._note(outage, by, "corrected")
        duration = round(outage.closed - outage.opened, 3)
        lab.emit(OutageClosed(lab.now, outage.severity, outage.sites, outage.number, outage.kind, duration))

    def _keep(self, outage: Outage) -> None:
        self._closed[outage.number] = outage
        if len(self._closed) > CLOSED_KEPT:
            del self._closed[next(iter(self._closed))]

    # What people add.

    def _find(self, number: int) -> Outage:
        outage = self.open.get(number) or self._closed.get(number)
        if outage is None:
            raise BadInput(
                f"there is no outage {number}; open now: {', '.join(map(str, self.open)) or 'none'}"
            )
        return outage

    def _report(self, action: ReportOutage) -> dict[str, int]:
        sites = [self.lab.plan.site(ref).name for ref in action.sites]
        outage = self._open(
            Failure(REPORTED, "", action.severity, sites, action.what), action.by, action.area
        )
        return {"outage": outage.number}

    def _update(self, action: UpdateOutage) -> None:
        outage, now = self._find(action.outage), self.lab.unix_time
        outage.plan, outage.repairer = action.plan or outage.plan, action.repairer or outage.repairer
        if outage.closed is None:
            if action.report or action.plan:
                outage.updates.append(now)
            if action.repairer or action.on_site:
                outage.mobilised = outage.mobilised or now
            if action.on_site:
                outage.arrived = outage.arrived or now
        parts = [
            action.report,
            action.plan and f"plan: {action.plan}",
            action.repairer and f"to be repaired by {action.repairer}",
            "technician on site" if action.on_site else None,
        ]
        self._amend(outage, action.by, list(filter(None, parts)), action.severity or outage.severity)

    def _close_by_hand(self, action: CloseOutage) -> None:
        outage = self._find(action.outage)
        if outage.closed is not None:
            raise BadInput(f"outage {outage.number} is closed already")
        if outage.kind != REPORTED:
            raise BadInput(f"outage {outage.number} closes by itself, when this is mended: {outage.what}")
        self._close(outage, action.by)

    def describe(self) -> list[dict[str, Any]]:
        now, zone = self.lab.unix_time, self.lab.time_zone
        return [
            {
                "outage": outage.number,
                **{
                    key: getattr(outage, key)
                    for key in ("kind", "what", "severity", "sites", "by", "repairer", "plan")
                },
                "age": round(now - outage.opened, 3),
                **{
                    key: stamp(getattr(outage, key), zone)
                    for key in ("opened", "mobilise_by", "next_update_by", "restore_by")
                },
                "missed": outage.missed(now),
            }
            for outage in self.open.values()
        ]
