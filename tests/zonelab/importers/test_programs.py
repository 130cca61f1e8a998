import json

import pytest

from trunking.errors import BadInput

PLAYLIST = """<?xml version="1.0" encoding="ISO-8859-1"?>
<playlist version="4">
  <alias name="Pe\xf1a Fire" list="County" group="Fire">
    <id type="talkgroup" protocol="APCO25" value="1201"/>
    <id type="priority" priority="-1"/>
  </alias>
  <alias name="Engine 1" list="County"><id type="radio" protocol="APCO25" value="1200101"/></alias>
  <alias name="Old" list="County"><id type="talkgroupID" talkgroup="04B2"/></alias>
  <alias name="Mall" list="Shops"><id type="talkgroup" protocol="DMR" value="1"/></alias>
  <alias name="All" list="County"><id type="talkgroupRange" protocol="APCO25" min="1" max="9"/></alias>
  <channel system="County" site="Hill" name="Control">
    <source_configuration><frequency>851012500</frequency><frequency>851262500</frequency></source_configuration>
    <decode_configuration type="decodeConfigP25Phase1"/>
  </channel>
  <channel name="Mall">
    <source_configuration frequency="463662500"/><decode_configuration type="decodeConfigDMR"/>
  </channel>
</playlist>
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_playlist_gives_its_p25_entries_and_warns_of_the_rest(imported, encoding):
    result = imported(PLAYLIST.encode(encoding))
    fleetmap = result.fleetmap
    assert [(t.id, t.name) for t in fleetmap.talkgroups] == [(1201, "Pe\xf1a Fire"), (1202, "Old")]
    assert [(radio.id, radio.alias) for radio in fleetmap.radios] == [(1200101, "Engine 1")]
    assert (fleetmap.system.name, [site.name for site in fleetmap.sites]) == ("County", ["Hill"])
    assert [channel.downlink for channel in fleetmap.sites[0].control] == [851.0125, 851.2625]
    assert [warning.line for warning in result.warnings] == [9, 10, 15]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('\n<!DOCTYPE playlist [<!ENTITY e "x">]><playlist>&e;</playlist>', ":2: a DOCTYPE or entity"),
        ("<playlist>" + "<a>" * 100, "limit of 64 levels"),
        ("<playlist>\n<alias>\n</playlist>", ":3: broken XML"),
        ("<kml></kml>", "not an SDRTrunk <playlist>"),
    ],
)
def test_xml_that_is_broken_or_past_a_limit_is_refused(imported, text, message):
    with pytest.raises(BadInput, match=message):
        imported(text)


def test_dvmhost_rules_give_their_source_talkgroups_only(imported):
    result = imported(
        "groupVoice:\n"
        "  - {name: Fire, alias: Ops, config: {active: false, rewrite: [{tgid: 9}]}, source: {tgid: 1}}\n"
        "  - {name: All, source: {tgid: 65535}}\n"
        "  - {name: Blank}\n"
    )
    (talkgroup,) = result.fleetmap.talkgroups
    assert (talkgroup.id, talkgroup.name, talkgroup.description, talkgroup.enabled) == (
        1,
        "Fire",
        "Ops",
        False,
    )
    assert [warning.line for warning in result.warnings] == [2, 3, 4]


@pytest.mark.parametrize(
    "config",
    [
        {"systems": [{"shortName": "hill", "type": "p25", "control_channels": [851012500, 851.2625e6]}]},
        {"trunking": {"chans": [{"sysname": "hill", "control_channel_list": "851.0125,851.2625"}]}},
    ],
)
def test_a_receivers_configuration_gives_a_site_for_each_system(imported, config):
    (site,) = imported(json.dumps(config)).fleetmap.sites
    assert (site.name, [channel.downlink for channel in site.control]) == ("hill", [851.0125, 851.2625])


def op25(module="tk_p25.py", **system):
    chans = [{"sysname": "hill", "control_channel_list": "851.0125,851.2625", **system}]
    return json.dumps({"trunking": {"module": module, "chans": chans}})


@pytest.mark.parametrize(("typed", "warned"), [("0x2A1", False), ("673", True)])
def test_op25s_nac_is_decimal_unless_marked(imported, typed, warned):
    for text in op25(nac=typed), f"Sysname\tControl Channel List\tNAC\nhill\t851.0125,851.2625\t{typed}":
        result = imported(text)
        assert (result.fleetmap.system.nac, bool(result.warnings)) == (0x2A1, warned)


def test_op25s_other_trunking_modules_are_skipped(imported):
    result = imported(op25("tk_smartnet.py"))
    assert (result.counts["sites"], "not for P25" in result.warnings[0].cause) == (0, True)


def test_a_configuration_says_what_the_bare_lists_that_it_names_hold(imported):
    result = imported("101\tEngine 1", "102,Fire", op25(rid_tags_file="C:\\op25\\A", tgid_tags_file="./b"))
    assert ([r.id for r in result.fleetmap.radios], [t.id for t in result.fleetmap.talkgroups]) == (
        [101],
        [102],
    )
    assert result.warnings == []


def test_trunk_recorders_json_may_have_comments(imported):
    text = '{"systems": [ /* one\nsite */ {"shortName": "a//b", // its folder\n"control_channels": [1]}]}'
    result = imported(text)
    assert (result.fleetmap.sites[0].name, result.warnings[0].line) == ("a//b", 2)


def test_a_playlist_may_wrap_its_lists_and_give_the_systems_identifiers(imported):
    fleetmap = imported(
        '<playlist><aliases><alias name="A"><id type="talkgroup" value="9"/></alias></aliases><channel>'
        '<decode_configuration type="decodeConfigP25Phase2">'
        '<scramble_parameters wacn="5" system="6" nac="17"/>'
        "</decode_configuration></channel></playlist>"
    ).fleetmap
    system = fleetmap.system
    assert (fleetmap.talkgroups[0].id, system.wacn, system.system_id, system.nac) == (9, 5, 6, 17)
