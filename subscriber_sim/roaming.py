"""Which site a radio should be on."""

from typing import get_args

from subscriber_sim.cell import Cell
from subscriber_sim.radio import Radio
from trunking.fleetmap.model import Preference
from trunking.fleetmap.plan import Plan, Site
from trunking.modes import Mode

LEAST, NONE, PREFERRED, ALWAYS = range(4)
BARRED, SILENT_FAILSOFT, FAILSOFT, ALONE, WIDE_AREA = range(5)

Standing = tuple[int, int, int, float]  # service, preference, signal band, dBm


class Roaming:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._settings = roaming = plan.settings.roaming
        self._thresholds = (roaming.acceptable_dbm, roaming.good_dbm, roaming.excellent_dbm)
        levels = get_args(Preference)
        self._preferences: dict[int, dict[Site, int]] = {
            group.id: {plan.site(ref): levels.index(level) for ref, level in group.site_preferences.items()}
            for group in plan.fleetmap.talkgroups
            if group.site_preferences
        }

    def bars(self, dbm: float) -> int:
        """0 poor, 1 acceptable, 2 good, 3 excellent."""
        acceptable, good, excellent = self._thresholds
        return (dbm >= acceptable) + (dbm >= good) + (dbm >= excellent)

    def failsoft_downlink(self, radio: Radio, cell: Cell) -> int | None:
        """A talkgroup with no failsoft channel, or a dead one, is off the air."""
        entry = self._plan.talkgroups.get(radio.talkgroup)
        number = entry.failsoft_channel if entry else None
        if number is None or number > len(cell.site.voice):
            return None
        downlink = cell.site.voice[number - 1].downlink
        return downlink if downlink in cell.repeaters else None

    def choose(self, radio: Radio, fresh: bool) -> Cell | None:
        """Unless the hunt is `fresh`, a radio keeps its site until another is clearly better."""
        heard = {cell: dbm for cell, dbm in radio.spot.cells.items() if cell.mode not in (None, Mode.OFF)}
        if radio.locked_to:
            return radio.locked_to if radio.locked_to in heard else None
        if len(heard) < 2:
            return next(iter(heard), None)
        standings = {cell: self._standing(radio, cell, dbm, fresh) for cell, dbm in heard.items()}
        best = max(standings, key=standings.__getitem__)
        if fresh or radio.cell not in standings:
            return best
        now, other = standings[radio.cell], standings[best]
        needed = self._settings.bands if now[2] else 1
        return best if other[:2] > now[:2] or other[2] - now[2] >= needed else radio.cell

    def _standing(self, radio: Radio, cell: Cell, dbm: float, fresh: bool) -> Standing:
        preferences, band = self._preferences.get(radio.talkgroup), self.bars(dbm)
        preference = preferences.get(cell.site, NONE) if preferences else NONE
        if band == 0:
            preference = min(preference, NONE)
        if cell.mode is Mode.FAILSOFT:
            service = FAILSOFT if self.failsoft_downlink(radio, cell) else SILENT_FAILSOFT
        elif cell in radio.barred:
            service = BARRED
        elif cell.unsettled and not fresh and radio.cell:
            # Sites lose and regain the controller some seconds apart, which is no reason to move.
            service = WIDE_AREA if cell is radio.cell or preference == ALWAYS else ALONE
        else:
            service = WIDE_AREA if cell.mode is Mode.WIDE_AREA or preference == ALWAYS else ALONE
        return service, preference, band, dbm
