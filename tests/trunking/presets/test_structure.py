"""Each preset has the structure that its system publishes."""

import csv
import re
from collections import defaultdict

import pytest

from protocol.bandplan import is_vhf
from trunking import presets
from trunking.coverage import distance_km
from trunking.fleetmap.plan import Plan
from trunking.presets._counties import NORTH_DAKOTA, WYOMING


def by_name(items):
    return {item.name: item for item in items}


def downlinks(name):
    return [channel.downlink for site in Plan(presets.build(name)).sites for channel in site.channels]


def test_counties_match_the_census_and_the_licence_plates(reference_data):
    def rows(name):
        return list(csv.DictReader((reference_data / "geography" / name).read_text().splitlines()))

    ours = {("WY", c.name): c for c in WYOMING.values()} | {("ND", c.name): c for c in NORTH_DAKOTA}
    for row in rows("county_centroids_wy_nd.csv"):
        county = ours.pop((row["USPS"], row["NAME"].removesuffix(" County")))
        assert county.centre == pytest.approx((float(row["INTPTLAT"]), float(row["INTPTLONG"])), abs=0.006)
    assert not ours
    plates = {int(row["number"]): (row["county"], row["seat"]) for row in rows("wyoming_plate_numbers.csv")}
    assert {number: (county.name, county.seat) for number, county in WYOMING.items()} == plates


def test_wyoming_is_the_default_and_is_vhf():
    assert presets.DEFAULT == "wyoming"
    assert all(is_vhf(downlink) for downlink in downlinks("wyoming"))


def test_wyoming_has_23_counties_in_7_regions_and_region_0_is_the_state():
    regions = presets.build("wyoming").regions
    assert [len(regions[str(n)]) for n in range(8)] == [23, 5, 3, 2, 3, 3, 4, 3]
    assert sorted(county for n in range(1, 8) for county in regions[str(n)]) == sorted(regions["0"])
    assert regions["7"] == ["Laramie", "Platte", "Goshen"]


def test_wyoming_has_shared_region_county_and_weather_talkgroups():
    talkgroups = by_name(presets.build("wyoming").talkgroups)
    names = [f"MAT {region}{suffix}" for region in range(8) for suffix in ("", "-A", "-B", "-C")]
    names += [f"{county:02}CAT {n}" for county in range(1, 24) for n in range(1, 5)]
    names += ["NWS CHY", "NWS RIV", "NWS RC", "NWS BIL", "NWS SLC"]
    assert {(talkgroups[name].owner, talkgroups[name].priority) for name in names} == {(None, 4)}
    assert talkgroups["07CAT 1"].home == ["Goshen"]


def test_wyoming_restricts_no_talkgroup_to_sites():
    plan = Plan(presets.build("wyoming"))
    assert {plan.allowed_sites(talkgroup) for talkgroup in plan.talkgroups.values()} == {None}


def test_wyoming_dispatch_centres_monitor_their_regions_and_countys_calling_talkgroups():
    fleetmap = presets.build("wyoming")
    for number, county in WYOMING.items():
        (region,) = (
            name for name, counties in fleetmap.regions.items() if county.name in counties and name != "0"
        )
        monitored = by_name(fleetmap.consoles)[f"{number:02}DISP"].talkgroups
        assert {f"MAT {region}", f"{number:02}CAT 1"} <= set(monitored)


def test_wyoming_aliases_follow_its_rule_and_state_call_signs_are_a_prefix_and_a_number():
    aliases = [radio.alias for radio in presets.build("wyoming").radios]
    assert all(re.fullmatch(r"[A-Z0-9./#-]{1,10}", alias) for alias in aliases)
    prefixes = {found[1] for alias in aliases if (found := re.fullmatch(r"([A-Z]+)\d+", alias))}
    assert prefixes == {"WYDOT", "PAT", "GF", "SH", "DCI", "SP", "HS", "PHN"}


def test_north_dakota_has_150_sites_in_53_counties_and_no_private_calls():
    fleetmap = presets.build("north-dakota")
    assert (len(fleetmap.sites), len({site.county for site in fleetmap.sites})) == (150, 53)
    assert not fleetmap.settings.private_calls
    assert all(radio.sites is None for radio in fleetmap.radios)


def test_north_dakotas_cities_are_simulcast_cells_with_more_channels():
    sites = presets.build("north-dakota").sites
    cells = [site for site in sites if site.simulcast]
    assert {"FARGO", "BISMARCK", "GRAND FORKS", "MINOT"} <= set(by_name(cells))
    assert min(len(cell.voice) for cell in cells) > max(len(s.voice) for s in sites if not s.simulcast)


def test_north_dakota_uses_all_four_profiles():
    talkgroups = by_name(presets.build("north-dakota").talkgroups)
    assert talkgroups["WARD FIRE"].access.service_area_plus == ["Ward"]
    assert len(talkgroups["BADLANDS EMS"].access.service_area_plus) > 1
    assert talkgroups["NW PATROL"].access.regional == ["NW"]
    assert talkgroups["ND PURSUIT"].access.model_dump(exclude_none=True) == {}
    assert talkgroups["ND CALL"].requested_sites == ["BISMARCK"]


def test_north_dakotas_regional_interoperability_talkgroups_start_out_statewide():
    plan = Plan(presets.build("north-dakota"))
    interop = [talkgroup for talkgroup in plan.talkgroups.values() if "INTEROP" in talkgroup.name]
    assert [plan.allowed_sites(talkgroup) for talkgroup in interop] == [None] * 16


@pytest.mark.parametrize("name", ["north-dakota", "york-county", "classroom"])
def test_the_other_systems_are_on_800_mhz(name):
    assert all(851e6 < downlink < 869e6 for downlink in downlinks(name))


def test_york_county_merges_its_agencies_onto_thirteen_failsoft_channels():
    merged = defaultdict(set)
    for talkgroup in presets.build("york-county").talkgroups:
        merged[talkgroup.failsoft_channel].add(talkgroup.owner or talkgroup.name)
    assert merged == {
        1: {"Rock Hill Police"},
        2: {"Rock Hill Fire"},
        3: {"EMS", "Rescue Squads", "County Emergency Management"},
        4: {"County Fire Service", "County Fire Safety"},
        5: {"Sheriff"},
        6: {"Winthrop University Police"},
        7: {"Tega Cay Police"},
        8: {"Clover Police"},
        9: {"York Police"},
        10: {"Fort Mill Police"},
        11: {"County Public Works", "EVENTS", "TRAINING"},
        12: {"Rock Hill Hometown Security", "Rock Hill Management"},
        13: {"Charlotte", "State of South Carolina"},
    }


def test_york_county_has_wireline_consoles_at_the_911_centre_and_rock_hill():
    consoles = presets.build("york-county").consoles
    assert [console.name for console in consoles if console.kind == "wireline"] == ["COUNTY-911", "ROCK-HILL"]


def test_the_classroom_sites_overlap_along_a_road_but_its_ends_do_not():
    west, central, east = Plan(presets.build("classroom")).sites
    assert west.neighbours == east.neighbours == [central]
    assert distance_km(west.position, central.position) > central.range_km


def test_the_classrooms_listed_radios_can_fill_every_site():
    fleetmap = presets.build("classroom")
    for site in fleetmap.sites:
        assert len({radio.talkgroup for radio in fleetmap.radios if radio.near == site.name}) > len(
            site.voice
        )


def test_a_classroom_site_fits_in_one_megahertz():
    for site in presets.build("classroom").sites:
        frequencies = [channel.downlink for channel in site.control + site.voice]
        assert max(frequencies) - min(frequencies) < 1


def test_the_classroom_has_a_multigroup_a_talk_around_channel_and_a_console():
    fleetmap = presets.build("classroom")
    assert by_name(fleetmap.talkgroups)["ALL CALL"].members == ["POLICE", "FIRE", "EMS"]
    assert by_name(fleetmap.conventional)["TALKAROUND"].repeater is None
    assert all("TALKAROUND" in zone.channels for zone in fleetmap.zones)
    assert by_name(fleetmap.consoles)["DISPATCH"].kind == "wireline"
