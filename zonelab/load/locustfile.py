"""Radios on Locust workers. Run: locust -f "$(zonelab locustfile)" --system SYSTEM --radios N --users N

Each worker runs its share of the radios, and each Locust user adds to the rate of their calls. Importing
Locust patches the process with gevent, so nothing in zonelab imports this file.
"""

import json
import logging
import os
from collections.abc import Iterator
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

import gevent
from locust import User, constant, events, task
from locust.env import Environment
from locust.runners import STATE_MISSING, MasterRunner, WorkerRunner

from subscriber_sim.fleet import Fleet
from trunking import presets
from trunking.actions.radio import Watch
from trunking.actions.traffic import AddRadios, StopRadios, Traffic
from trunking.errors import BadInput, CannotRun, ZoneError, exit_on_error
from trunking.events.base import Event
from trunking.events.radios import CallMissed, InService, PttResult
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import FIRST_SITE_PORT, LOOPBACK, Endpoint, site_endpoints
from trunking.node.core import Boot, site_address
from trunking.schema import HOUR
from zonelab.load.blocking_shell import BlockingShell
from zonelab.load.guests import guest_fleetmap, guest_ids, udp_endpoints

ORDERS = "zonelab_orders"
STEP = 0.05
SETTLING_TIME = 1.0
LEAVING_TIME = 2.0

log = logging.getLogger("zonelab")
hooks: Any = events  # Locust's have no annotations


def requests_in(event: Event) -> Iterator[tuple[str, float, str | None]]:
    """An event as Locust's requests: each one's name, its seconds, and why it failed."""
    if isinstance(event, InService):
        for name, seconds in (("registration", event.registration), ("affiliation", event.affiliation)):
            if seconds is not None:
                yield name, seconds, None
    elif isinstance(event, PttResult):
        failure = None if event.outcome == "granted" else event.outcome
        if event.wait is None:
            yield "key-up to grant", event.latency, failure
        else:
            yield "wait in the queue", event.wait, failure
    elif isinstance(event, CallMissed):
        cause = "the generator is the bottleneck" if event.reason == "behind" else "no free radio"
        yield from [("missed start", 0.0, cause)] * event.count


class Share:
    """One worker's radios, for the length of one test."""

    def __init__(self, orders: dict[str, Any]) -> None:
        self.orders = orders
        plan = Plan(Fleetmap.model_validate(orders["fleetmap"]))
        self.fleet = Fleet(plan, Boot(orders["seed"], os.urandom(16)), orders["part"], orders["parts"])
        self.shell = BlockingShell(self.fleet, orders["sites"])
        self.shell.act(Watch(on=False))
        arrival = self.shell.act(AddRadios(count=orders["radios"]))
        self._calls_from = self.shell.now + arrival["over"] + SETTLING_TIME
        self._users = 0
        self._greenlet = gevent.spawn(self._run)
        log.info("%d radios come on over %.0f s, and then calls begin", arrival["radios"], arrival["over"])

    def _run(self) -> None:
        while True:
            for event in self.shell.step(STEP):
                for name, seconds, failure in requests_in(event):
                    hooks.request.fire(
                        request_type="P25",
                        name=name,
                        response_time=seconds * 1000,
                        response_length=0,
                        exception=failure and CannotRun(failure),
                        context={},
                    )
            if self.shell.now >= self._calls_from and self._users != Caller.count:
                self._offer(Caller.count)
            gevent.sleep(0)  # a worker that never has to wait must still send its heartbeats

    def _offer(self, users: int) -> None:
        self._users, population = users, self.fleet.population
        if ours := population.ours.total():
            # A fleet takes its share of the rate that it is given, and these users are all its own.
            rate = users * self.orders["rate_per_user"] * population.everywhere.total() / ours
            self.shell.act(Traffic(calls_per_hour=rate * HOUR, talk_time=self.orders["talk_time"]))

    def close(self) -> None:
        """Calls that the end of the test cuts off are not failures, so they go unreported."""
        self._greenlet.kill()
        self.shell.act(StopRadios(over=LEAVING_TIME / 2))
        end = self.shell.now + LEAVING_TIME
        while self.shell.now < end:
            self.shell.step(STEP)
        self.shell.close()


class Caller(User):
    """A source of Poisson calls. It waits for no answer, so the load is open loop."""

    host = f"{LOOPBACK}:{FIRST_SITE_PORT}"
    wait_time = constant(HOUR)
    count = 0
    share: Share | None = None

    def on_start(self) -> None:
        Caller.count += 1

    def on_stop(self) -> None:
        Caller.count -= 1

    @task
    def call(self) -> None:
        if Caller.share is None:
            raise CannotRun("this worker has no radios; stop the test and start it again")


def _sites(plan: Plan, host: str, exceptions: list[str]) -> dict[str, Endpoint]:
    if "://" not in host:
        return site_endpoints(plan, host, exceptions)
    token = os.environ.get("ZONECTL_TOKEN", "").strip()
    try:
        request = Request(f"{host.rstrip('/')}/about", headers={"Authorization": f"Bearer {token}"})
        with build_opener(ProxyHandler({})).open(request, timeout=5) as response:
            about = json.load(response)
    except (OSError, ValueError) as error:
        raise CannotRun(f"no answer from {host}: {error}") from None
    found = udp_endpoints(host, about)
    if missing := [site.name for site in plan.sites if site_address(site.name) not in found]:
        raise BadInput(f"{host} has no site {missing[0]}; give its own --system")
    return found


def _orders(options: Any, host: str) -> dict[str, Any]:
    """All that a worker needs, so that only the master has to have the fleetmap."""
    if not (options.radios > 0 and 0 < options.rate_per_user <= 1000):
        raise BadInput("--radios must be 1 or more, and --rate-per-user above 0 and at most 1,000")
    try:
        talk_time = Traffic.model_validate({"calls_per_hour": 0, "talk_time": options.talk_time}).talk_time
    except ValueError:
        raise BadInput(f"--talk-time is a duration such as 5s, not '{options.talk_time}'") from None
    plan = Plan(load_fleetmap(options.system))
    fleetmap = guest_fleetmap(plan, guest_ids(plan, options.radios, options.first_id or None))
    return {
        "fleetmap": fleetmap.model_dump(mode="json", exclude_unset=True),
        "sites": _sites(plan, host, options.site or []),
        "talk_time": talk_time,
        **{key: getattr(options, key) for key in ("radios", "rate_per_user", "seed")},
    }


@hooks.init_command_line_parser.add_listener  # type: ignore[untyped-decorator]
def add_options(parser: Any) -> None:
    parser.add_argument("--system", default=presets.DEFAULT, help="The target's fleetmap file, or its preset")
    parser.add_argument("--radios", type=int, default=100, help="Simulated radios, over all the workers")
    parser.add_argument("--rate-per-user", type=float, default=1.0, help="Calls a second that a user adds")
    parser.add_argument("--talk-time", default="5s", help="The mean length of a transmission")
    parser.add_argument("--first-id", type=int, default=0, help="Of the radios. 0 takes the system's top IDs")
    parser.add_argument("--seed", type=int, default=0, help="For all that is random")
    parser.add_argument("--site", action="append", include_in_web_ui=False, help="NAME=HOST:PORT. Repeatable")


@hooks.init.add_listener  # type: ignore[untyped-decorator]
def prepare(environment: Environment, **_: Any) -> None:
    def obey(environment: Environment, msg: Any, **_: Any) -> None:
        try:
            Caller.share = Share(msg.data)
        except ZoneError as error:
            _give_up(environment, error)

    assert environment.runner is not None
    environment.runner.register_message(ORDERS, obey)
    if not isinstance(environment.runner, WorkerRunner) and environment.web_ui is None:
        with exit_on_error():
            _orders(environment.parsed_options, environment.host or Caller.host)


def _give_up(environment: Environment, error: ZoneError) -> None:
    log.error("%s", error)
    environment.process_exit_code = error.exit_status


@hooks.test_start.add_listener  # type: ignore[untyped-decorator]
def deal_out_radios(environment: Environment, **_: Any) -> None:
    runner = environment.runner
    if runner is None or isinstance(runner, WorkerRunner):
        return
    try:
        orders = _orders(environment.parsed_options, environment.host or Caller.host)
    except ZoneError as error:
        _give_up(environment, error)
        return
    workers: list[str | None] = [None]
    if isinstance(runner, MasterRunner):
        workers = [name for name, worker in runner.clients.items() if worker.state != STATE_MISSING]
    for part, worker in enumerate(workers):
        runner.send_message(ORDERS, orders | {"part": part, "parts": len(workers)}, worker)


@hooks.test_stop.add_listener  # type: ignore[untyped-decorator]
def switch_off(**_: Any) -> None:
    share, Caller.share = Caller.share, None
    if share:
        share.close()
