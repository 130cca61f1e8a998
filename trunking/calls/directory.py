"""Who may use what, and where: the fleetmap, with the changes made while running laid over it."""

from protocol.values import DenyReason
from trunking.fleetmap import model
from trunking.fleetmap.plan import Plan, Site

UNLISTED = model.Radio(id=1, data=True)  # stands for each radio that has no entry of its own


class Directory:
    def __init__(self, plan: Plan, checks: bool = True) -> None:
        self.plan = plan
        self.checks = checks
        self.changed_radios: dict[int, model.Radio] = {}
        self.changed_talkgroups: dict[int, model.Talkgroup] = {}
        self.suspended = {agency.name.casefold() for agency in plan.fleetmap.agencies if agency.suspended}
        self.temporary: dict[int, frozenset[Site] | None] = {}  # None is statewide
        self._allowed: dict[int, frozenset[Site] | None] = {}
        self._simulated = plan.settings.simulated_ids or (0, -1)

    def radio(self, radio_id: int) -> model.Radio | None:
        entry = self.changed_radios.get(radio_id) or self.plan.radios.get(radio_id)
        if entry is None and (self._simulated[0] <= radio_id <= self._simulated[1] or not self.checks):
            return UNLISTED
        return entry

    def is_simulated(self, radio_id: int) -> bool:
        return self._simulated[0] <= radio_id <= self._simulated[1] and radio_id not in self.plan.radios

    def talkgroup(self, talkgroup_id: int) -> model.Talkgroup | None:
        return self.changed_talkgroups.get(talkgroup_id) or self.plan.talkgroups.get(talkgroup_id)

    def change_talkgroup(self, entry: model.Talkgroup) -> None:
        self.changed_talkgroups[entry.id] = entry
        self._allowed.pop(entry.id, None)

    def radio_denial(self, entry: model.Radio | None) -> DenyReason | None:
        if entry is None:
            return DenyReason.RADIO_NOT_VALID
        if self.checks and (
            not entry.enabled or (entry.agency and entry.agency.casefold() in self.suspended)
        ):
            return DenyReason.RADIO_NOT_AUTHORISED
        return None

    def may_use(self, radio: model.Radio, talkgroup: model.Talkgroup) -> bool:
        if talkgroup.owner is None or radio is UNLISTED or not self.checks:
            return True
        if radio.agency is None:
            return self.is_simulated(radio.id)
        agency = radio.agency.casefold()
        return any(agency == name.casefold() for name in (talkgroup.owner, *talkgroup.authorised))

    def bars_radio(self, radio: model.Radio, site: Site) -> bool:
        return (
            self.checks
            and radio.sites is not None
            and all(self.plan.site(s) is not site for s in radio.sites)
        )

    def bars_talkgroup(self, talkgroup: model.Talkgroup, site: Site) -> bool:
        if talkgroup.id not in self._allowed:
            self._allowed[talkgroup.id] = self.plan.allowed_sites(talkgroup)
        allowed = self._allowed[talkgroup.id]
        if allowed is None or site in allowed or not self.checks:
            return False
        extra = self.temporary.get(talkgroup.id, frozenset())
        return extra is not None and site not in extra

    def turns_away(self, radio_barred: bool, talkgroup_barred: bool) -> bool:
        """Whether a radio is sent to find another site. If not it may stay, but without the talkgroup."""
        return {
            "either": radio_barred or talkgroup_barred,
            "both": radio_barred and talkgroup_barred,
            "radio": radio_barred,
            "talkgroup": talkgroup_barred,
        }[self.plan.settings.site_denial]
