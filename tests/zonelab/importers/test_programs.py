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
