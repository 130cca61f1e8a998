"""What holds for every preset, and for the two that cover a state."""

from collections import defaultdict
from functools import cache
from importlib import import_module
from itertools import combinations
from random import Random

import pytest

from trunking import presets
from trunking.coverage import distance_km
from trunking.fleetmap.checks import check
from trunking.fleetmap.plan import Plan
from trunking.presets import north_dakota, wyoming

every_preset = pytest.mark.parametrize("name", presets.NAMES)
every_state = pytest.mark.parametrize("name", ["wyoming", "north-dakota"])


@cache
def plan_of(name):
    return Plan(presets.build(name))


@every_preset
def test_a_preset_passes_the_checks_and_admits_what_is_made_up(name):
    fleetmap = presets.build(name)
    assert check(fleetmap) == []
    assert "made up" in fleetmap.system.note


@every_preset
def test_a_preset_is_the_same_each_time_it_is_built(name):
    assert import_module(f"trunking.presets.{name.replace('-', '_')}").build() == presets.build(name)


@every_preset
def test_a_site_and_its_neighbours_share_no_frequency(name):
    for site in plan_of(name).sites:
        channels = [channel for near in (site, *site.neighbours) for channel in near.channels]
        frequencies = [hertz for channel in channels for hertz in (channel.downlink, channel.uplink)]
        assert len(set(frequencies)) == len(frequencies), site.name


@every_preset
def test_a_sites_channels_lie_within_two_megahertz(name):
    for site in plan_of(name).sites:
        assert all(abs(a.downlink - b.downlink) <= 2e6 for a, b in combinations(site.channels, 2))


@every_preset
def test_a_talkgroups_failsoft_channel_exists_at_its_own_sites(name):
    plan = plan_of(name)
    for talkgroup in plan.talkgroups.values():
        preferred = [plan.site(ref) for ref in talkgroup.site_preferences]
        sites = preferred or plan.core_sites(talkgroup.access) or plan.sites
        assert (talkgroup.failsoft_channel or 0) <= min(len(site.voice) for site in sites), talkgroup.name


@every_preset
def test_listed_radios_start_on_a_talkgroup_that_they_may_use_there(name):
    plan = plan_of(name)
    assert len(plan.radios) >= 16
    conventional = [channel.name for channel in plan.fleetmap.conventional]
    for radio in [radio for radio in plan.radios.values() if radio.talkgroup not in conventional]:
        talkgroup = plan.talkgroups[plan.names.talkgroup(radio.talkgroup)]
        assert plan.site(radio.near) in (plan.allowed_sites(talkgroup) or plan.sites)
        assert talkgroup.owner is None or radio.agency in (talkgroup.owner, *talkgroup.authorised)


@every_state
def test_every_county_has_a_site(name):
    plan = plan_of(name)
    in_regions = {county for counties in plan.fleetmap.regions.values() for county in counties}
    assert {site.listed.county for site in plan.sites} == in_regions


@every_state
def test_most_sites_have_four_to_eight_neighbours_and_none_is_alone(name):
    counts = [len(site.neighbours) for site in plan_of(name).sites]
    assert min(counts) >= 2
    assert sum(4 <= count <= 8 for count in counts) > 0.85 * len(counts)


@pytest.mark.parametrize(("name", "state"), [("wyoming", wyoming), ("north-dakota", north_dakota)])
def test_the_state_is_covered(name, state):
    plan, outline, chance = plan_of(name), state.OUTLINE, Random(1)
    places = [
        (chance.uniform(outline.south, outline.north), chance.uniform(outline.west, outline.north_east))
        for _ in range(1000)
    ]
    covered = [any(km < site.range_km for km, site in plan.grid.near(place)) for place in places]
    assert sum(covered) >= 995


@every_state
def test_a_countys_main_site_is_near_its_centre(name):
    counties = north_dakota.COUNTIES if name == "north-dakota" else wyoming.WYOMING.values()
    for county in counties:
        site = plan_of(name).site(county.seat or county.name)
        assert distance_km(site.position, county.centre) < 1.2 * site.range_km, county.name


def erlang_c(erlangs, channels):
    blocked = 1.0
    for n in range(1, channels + 1):
        blocked = erlangs * blocked / (n + erlangs * blocked)
    return blocked / (1 - erlangs / channels * (1 - blocked))


def share_queued(plan, radios, calls_per_hour, holding=7.0):
    """An upper estimate: a call waits if any of its sites is full, and sites fill independently."""
    chance, choices, members = Random(1), defaultdict(list), defaultdict(list)
    for talkgroup in plan.talkgroups.values():
        homes = plan.core_sites(talkgroup.access) or plan.in_counties(talkgroup.home)
        for site in homes or [chance.choice(plan.sites)]:
            choices[site].append(talkgroup)
    for site in chance.choices(plan.sites, [len(site.voice) for site in plan.sites], k=radios):
        members[chance.choices(choices[site], [group.traffic for group in choices[site]])[0].id].append(site)
    load = defaultdict(float)
    for sites in members.values():
        for site in dict.fromkeys(sites):
            load[site] += len(sites) / radios * calls_per_hour * holding / 3600
    full = {site: erlang_c(erlangs, len(site.voice)) for site, erlangs in load.items()}
    return sum(len(sites) * sum(full[site] for site in set(sites)) for sites in members.values()) / radios


@pytest.mark.parametrize(
    ("name", "radios", "calls_per_hour", "most"),
    [("wyoming", 1000, 6000, 0.02), ("north-dakota", 20_000, 30_000, 0.03)],
)
def test_the_channels_are_enough_for_a_busy_hour(name, radios, calls_per_hour, most):
    assert share_queued(plan_of(name), radios, calls_per_hour) < most
