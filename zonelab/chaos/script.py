"""One seed's random actions and faults. They depend on nothing that happens, so they make a scenario."""

from collections.abc import Callable, Iterator
from itertools import islice
from random import Random
from typing import Any

from trunking.coverage import displaced
from trunking.fleetmap.plan import Plan, Site

Step = dict[str, Any]  # as in a scenario file

START = 5.0
MOST_SITES, MOST_TALKGROUPS, MOST_LISTED, NEW_RADIOS = 4, 6, 10, 8
ACTIONS_A_SECOND = (0.5, 1, 2, 4)
REPAIRS = {
    "cut_link": "restore_link",
    "failsoft": "restore_site",
    "fail_site": "restore_site",
    "fail_channel": "restore_channel",
    "fail_controller": "restore_controller",
    "impair": "impair",
    "ptt": "release_ptt",
    "console_ptt": "console_release",
    "inhibit": "uninhibit",
}


def repair(step: Step) -> Step:
    kept: Step = {key: step[key] for key in ("site", "frequency", "radio", "console") if key in step}
    return {"do": REPAIRS[step["do"]], **kept}


class Script:
    """It keeps to a few neighbouring sites and a few talkgroups, so that its actions meet each other."""

    def __init__(self, plan: Plan, seed: int, loss: float) -> None:
        self.plan, self.loss = plan, loss
        self.rng = rng = Random(f"chaos:{seed}")
        centre = rng.choice(plan.sites)
        others = centre.neighbours + rng.sample(plan.sites, min(MOST_SITES, len(plan.sites)))
        self.sites = list(dict.fromkeys([centre, *others]))[:MOST_SITES]
        names = [site.name for site in self.sites]
        listed = [r for r in plan.fleetmap.radios if r.simulated]
        local = [r for r in listed if r.near is not None and plan.site(r.near).name in names]
        self.listed = [radio.id for radio in self._some(local or listed, MOST_LISTED)]
        first, last = plan.settings.simulated_ids or (1, 0)
        unused = (number for number in range(first, last + 1) if plan.names.radios.get(number) is None)
        self.talkgroups = self._talkgroups(centre)
        self.new = list(islice(unused, NEW_RADIOS)) if self.talkgroups else []
        self.radios = self.listed + self.new
        self.consoles = [console.id for console in plan.fleetmap.consoles if console.kind == "wireline"]

    def _some(self, items: list[Any], most: int) -> list[Any]:
        return self.rng.sample(items, min(most, len(items)))

    def _talkgroups(self, centre: Site) -> list[int]:
        """Most may be used here. One is from anywhere, and so may be barred."""
        plan = self.plan
        sample = self._some(plan.fleetmap.talkgroups, 40 * MOST_TALKGROUPS)
        here = [group.id for group in sample if centre in (plan.allowed_sites(group) or [centre])]
        chosen = here[: MOST_TALKGROUPS - 1] + [group.id for group in sample[-1:]]
        bundled = [plan.multigroup_of[group] for group in chosen if group in plan.multigroup_of]
        return list(dict.fromkeys(chosen + bundled[:1]))

    def steps(self, length: float) -> list[Step]:
        rng = self.rng
        steps = [{"at": 0.0, **step} for step in self._opening()]
        # Each seed leaves some kinds out altogether, which lets the others run deeper.
        kinds = {make: weight for make, weight in self._kinds().items() if rng.random() < 0.75 or weight > 20}
        at, rate = START, rng.choice(ACTIONS_A_SECOND)
        while kinds and (at := at + rng.expovariate(rate)) < START + length:
            step = rng.choices(list(kinds), list(kinds.values()))[0]()
            steps.append({"at": round(at, 3), **step})
            mended = at + rng.expovariate(1 / rng.choice((1, 5, 15)))
            if step["do"] in REPAIRS and "for" not in step and mended < START + length:
                background = self._background(step["site"]) if step["do"] == "impair" else {}
                steps.append({"at": round(mended, 3), **repair(step), **background})
        return sorted(steps, key=lambda step: step["at"])

    def _opening(self) -> Iterator[Step]:
        rng = self.rng
        for radio in self.new:
            yield {"do": "power_on", "radio": radio, "near": self._site(), "talkgroup": self._talkgroup()}
        for site in self.sites:
            for channel in site.voice[rng.choice((1, 2, 3)) :]:  # so that calls queue
                yield {"do": "fail_channel", "site": site.name, "frequency": channel.megahertz}
            if self.loss:
                yield {"do": "impair", **self._background(site.name)}

    def _background(self, site: str) -> Step:
        return {"site": site, "loss": self.rng.choice((0, self.loss / 4, self.loss, self.loss))}

    def _kinds(self) -> dict[Callable[[], Step], float]:
        kinds: dict[Callable[[], Step], float] = {self._fault: 8, self._fail_channel: 4, self._impair: 4}
        if self.radios:
            kinds |= {self._ptt: 40, self._move: 10, self._power: 6, self._emergency: 6, self._button: 3}
            kinds |= {self._unit_service: 8}
        if self.radios and self.talkgroups:
            kinds |= {self._select: 10, self._administer: 4}
        if self.consoles and self.talkgroups:
            kinds |= {self._console_ptt: 4, self._patch: 4}
        return kinds

    def _site(self) -> str:
        return self.rng.choice(self.sites).name

    def _talkgroup(self) -> int:
        return self.rng.choice(self.talkgroups)

    def _length(self) -> float:
        return round(self.rng.expovariate(1 / self.rng.choice((0.3, 3, 8))), 2)

    def _by_radio(self, *choices: str, **keys: Any) -> Step:
        return {"do": self.rng.choice(choices), "radio": self.rng.choice(self.radios), **keys}

    # What users do.

    def _ptt(self) -> Step:
        return self._by_radio("ptt") | ({"for": self._length()} if self.rng.random() < 0.8 else {})

    def _move(self) -> Step:
        site, draw = self.rng.choice(self.sites), self.rng.random()
        if site.position is None or draw < 0.6:
            return self._by_radio("move", near=site.name)
        place = displaced(site.position, self.rng.uniform(0, 1.5 * site.range_km), self.rng.uniform(0, 6.28))
        position = [round(degrees, 4) for degrees in place]
        if draw < 0.8:
            return self._by_radio("move", position=position)
        return self._by_radio("move", route=[position], speed_kmh=40_000)  # to cross a cell in seconds

    def _power(self) -> Step:
        return self._by_radio("power_off", "power_on", "power_on", "power_on")

    def _emergency(self) -> Step:
        return self._by_radio("emergency", "clear_emergency", "clear_emergency")

    def _select(self) -> Step:
        conventional = self.plan.fleetmap.conventional
        if conventional and self.rng.random() < 0.1:
            return self._by_radio("select", channel=self.rng.choice(conventional).name)
        return self._by_radio("select", talkgroup=self._talkgroup())

    def _button(self) -> Step:
        return self._by_radio("press", button=self.rng.choice(("scan", "site_lock", "secure")))

    def _unit_service(self) -> Step:
        target = self.rng.choice(self.radios)
        private = self._by_radio("private_call", target=target) | {"for": self._length()}
        data = self._by_radio("send_data", bytes=self.rng.choice((100, 4000)))
        alert, status = self._by_radio("call_alert", target=target), self._by_radio("send_status", status=1)
        return self.rng.choice((private, private, private, data, alert, status))

    def _console_ptt(self) -> Step:
        console = self.rng.choice(self.consoles)
        return {
            "do": "console_ptt",
            "console": console,
            "talkgroup": self._talkgroup(),
            "for": self._length(),
        }

    def _patch(self) -> Step:
        plain = [talkgroup for talkgroup in self.talkgroups if talkgroup not in self.plan.members]
        console, talkgroups = self.rng.choice(self.consoles), self._some(plain, 2)
        if len(talkgroups) < 2 or self.rng.random() < 0.4:
            return {"do": "unpatch", "console": console, "talkgroup": self._talkgroup()}
        return {"do": "patch", "console": console, "talkgroups": talkgroups}

    def _administer(self) -> Step:
        talkgroup, term = {"talkgroup": self._talkgroup()}, {"for": self.rng.randint(2, 20)}
        radios = {"radios": self._some(self.radios, 2)}
        orders: list[Step] = [
            {"do": "grant_access", **talkgroup, **term, "emergency": True, "requested_by": "COML"},
            {"do": "disable_talkgroup", **talkgroup, **term},
            {"do": "change_talkgroup", **talkgroup, "requested_sites": [self._site()]},
            {"do": "regroup", **radios, **talkgroup},
            {"do": "cancel_regroup", **radios},
            self._by_radio("disable_radio") | term,
            self._by_radio("inhibit"),
        ]
        return self.rng.choice(orders)

    # Faults.

    def _fault(self) -> Step:
        do = self.rng.choice(("cut_link", "cut_link", "cut_link", "failsoft", "fail_site", "fail_controller"))
        if do == "cut_link":
            direction = self.rng.choice(("both", "inbound", "outbound"))
            return {"do": do, "site": self._site(), "direction": direction}
        return {"do": do} if do == "fail_controller" else {"do": do, "site": self._site()}

    def _fail_channel(self) -> Step:
        site = self.rng.choice(self.sites)
        channel = self.rng.choice(site.control[:2] + site.voice[:3])
        return {"do": "fail_channel", "site": site.name, "frequency": channel.megahertz}

    def _impair(self) -> Step:
        choice = self.rng.choice
        if self.loss and self.rng.random() < 0.2:  # a one-way cut of the air
            direction = choice(("inbound", "outbound"))
            return {"do": "impair", "site": self._site(), "path": "air", "direction": direction, "loss": 1}
        return {
            "do": "impair",
            "site": self._site(),
            "path": choice(("both", "link", "air")),
            "direction": choice(("both", "inbound", "outbound")),
            "loss": choice((0, self.loss)),
            "delay": choice((0, 0.05, 0.4)),
            "jitter": choice((0, 0.05, 0.3)),
            "repeat": choice((0, 0.3)),
            "reorder": choice((0, 0.3)),
        }
