"""Who is at a page, by the token in their link, and what they may do."""

import hmac
import secrets
from base64 import urlsafe_b64encode
from dataclasses import dataclass
from typing import Literal

from trunking.actions.base import Action
from trunking.errors import BadInput
from trunking.fleetmap.plan import Plan
from trunking.node.guard import same_secret
from zonelab.console.layout import backup_of, monitored, unit_names, workable_radios

LINKS_PRINTED = 3

# Whatever is not named here is the instructor's, so a new action is closed to trainees until it is added.
RADIO_ACTIONS = {
    *("power_on", "power_off", "select", "ptt", "release_ptt", "emergency", "clear_emergency"),
    *("scan", "site_lock", "secure", "press", "call_alert", "private_call", "send_status"),
}
CONSOLE_ACTIONS = {
    *("console_ptt", "console_release", "emergency_traffic", "patch", "unpatch", "page"),
    *("acknowledge_emergency", "reset_emergency", "console_alert"),
}
SHARED_DESK_ACTIONS = {"acknowledge_page", "set_status", "assign_tactical", "close_incident"}


@dataclass(frozen=True)
class Seat:
    role: Literal["instructor", "radio", "dispatch", "observer"]
    unit: int | None = None  # a trainee's radio or console

    @property
    def views(self) -> list[str]:
        """The first is where the page opens."""
        if self.role == "instructor":
            return ["system", "radio", "dispatch", "instructor"]
        return ["system"] if self.role == "observer" else [self.role, "system"]


@dataclass(frozen=True)
class Links:
    instructor: str
    trainees: dict[str, str]  # by the name of the radio or console

    def __str__(self) -> str:
        shown = list(self.trainees.items())[:LINKS_PRINTED]
        lines = [f"Console: {self.instructor}", *(f"  Trainee {name}: {link}" for name, link in shown)]
        if len(self.trainees) > len(shown):
            lines.append(f"  The Instructor view has links for all {len(self.trainees)} radios and consoles.")
        return "\n".join(lines)


class Keys:
    """A token is its seat's name, signed. So none is stored, and none gives away the lab's own token."""

    def __init__(self, plan: Plan, lab_token: str) -> None:
        self.open = not lab_token  # the lab's HTTP API asks for no token, which it does only on loopback
        self._plan = plan
        self._secret = (lab_token or secrets.token_hex()).encode(errors="replace")
        trainees = [Seat("radio", radio.id) for radio in workable_radios(plan)]
        trainees += [Seat("dispatch", console.id) for console in plan.fleetmap.consoles]
        self.trainees = {str(seat.unit): seat for seat in trainees}

    def token(self, seat: Seat) -> str:
        signature = hmac.digest(self._secret, f"console {seat.role} {seat.unit}".encode(), "sha256")
        return f"{seat.unit or seat.role}.{urlsafe_b64encode(signature[:18]).decode()}"

    def seat(self, token: str) -> Seat | None:
        if not token:
            return Seat("observer") if self.open else None
        claimed = self.trainees.get(token.partition(".")[0], Seat("instructor"))
        return claimed if same_secret(token, self.token(claimed)) else None

    def link(self, base_url: str, seat: Seat) -> str:
        """A fragment is never sent, so the token is in no proxy's log."""
        return f"{base_url.rstrip('/')}/#join={self.token(seat)}"

    def links(self, base_url: str) -> Links:
        names = unit_names(self._plan)
        trainees = {names[int(unit)]: self.link(base_url, seat) for unit, seat in self.trainees.items()}
        return Links(self.link(base_url, Seat("instructor")), trainees)


def permit(seat: Seat, action: Action, plan: Plan) -> None:
    if seat.role == "instructor":
        return
    if seat.unit is None:
        raise BadInput("this page only watches; join by a link to take part")
    if not (_at_radio(seat.unit, action) if seat.role == "radio" else _at_console(seat.unit, action, plan)):
        raise BadInput(f"this link works only {unit_names(plan)[seat.unit]}, and cannot do that {action.do}")


def _at_radio(radio: int | None, action: Action) -> bool:
    keys = dict(action)
    return action.do in RADIO_ACTIONS and keys["radio"] == radio and keys.get("near") is None


def _at_console(unit: int, action: Action, plan: Plan) -> bool:
    console = next(console for console in plan.fleetmap.consoles if console.id == unit)
    keys, own = dict(action), monitored(plan, console)
    named = [keys.get("talkgroup"), keys.get("channel"), *(keys.get("talkgroups") or ())]
    on_its_tiles = all(each in own for each in named if each is not None)
    if action.do in CONSOLE_ACTIONS:
        return keys["console"] == unit and on_its_tiles
    if action.do == "switch_repeater":
        return on_its_tiles
    return action.do in SHARED_DESK_ACTIONS or _at_radio(backup_of(plan, console), action)
