import pytest

from trunking.errors import BadInput

HEADER = "RFSS,Site Dec,Site Hex,Site NAC,Description,County Name,Lat,Lon,Range,Frequencies\n"
ROW = '2,010,A,2e1,"Hill, North",Ward,48.25,-101.5,25,851.2625,851.0125c,852.5c\n'


def channels(site):
    return [c.downlink for c in site.control], [c.downlink for c in site.voice]


def causes(result):
    return [f"{warning.line}: {warning.cause}" for warning in result.warnings]


@pytest.mark.parametrize(
    "text",
    [
        HEADER + ROW,
        "Site,Site Name,County,NAC (Dec),Latitude (deg),Lon (W),Range (mi),Alternate CC,Primary CC,Voice 1\n"
        '2-010,"Hill, North",Ward,737,48.25,101.5,25,852.5,851.0125,851.2625',
        "RFSS,Site ID (Hex),Frequencies,Name,County,NAC,Lat,Lon,Range,,,\n"
        '2,A,852.5a,851.2625,851.0125c,"Hill, North",Ward,2E1,48.25,-101.5,25,',
        HEADER.upper() + "\n,,,\n" + ROW.replace("c", "C"),
        HEADER.replace(",", ";")
        + "2;10;A;2,00E+01;Hill, North;Ward;48,25;-101,5;25;851,2625;851,0125c;852,5c",
        "sep=|\n"
        + HEADER.replace(",", "|")
        + "2|10|A|2E1|Hill, North|Ward|48.25|101.5-|25|851262500|851012.5c|852.5 a",
        HEADER
        + ' 2 ,10,A,0x2E1, "Hill, North" ,Ward,48\xb015\'N,101 30 0 W,25 mi,"851.2625 MHz, 851.0125c 852.5c"',
        HEADER + '2,,A,2E1,"Hill,\nNorth",Ward,48.25,\u2212101.5,25,851.2625,,851.0125c,852.5c,,',
        "Frequencies,Lon,Lat,Range,RFSS,Site Dec,Site NAC,County Name,Description\n"
        '851.2625,851.0125c,852.5c,-101.5,48.25,25,2,10,2E1,Ward,"Hill, North"',
        "Frequency 1,Frequency 2,Frequency 3,Lon,Lat,Range,RFSS,Site ID,NAC,County,Site Name\n"
        '851.2625,851.0125c,852.5c,-101.5,48.25,25,2,10,2E1,Ward,"Hill, North"',
    ],
)
def test_a_site_reads_the_same_however_it_was_saved(imported, text):
    result = imported(text)
    (site,) = result.fleetmap.sites
    assert (site.rfss, site.id, site.name, site.county) == (2, 10, "Hill, North", "Ward")
    assert (site.position, site.range_km, result.fleetmap.system.nac) == ((48.25, -101.5), 40.2, 0x2E1)
    assert channels(site) == ([851.0125, 852.5], [851.2625, 852.5])
    assert causes(result) == []


@pytest.mark.parametrize(
    ("frequencies", "control", "voice", "warning"),
    [
        ("851.1,851.2", [851.1], [851.2], "no control channel is marked"),
        ("851.1c,851.2,851.2", [851.1], [851.2], "851.2 MHz is listed 2 times"),
        ("770.85626c,771.1", [770.85625], [771.1], "770.85626 MHz is off the channel raster"),
        ("154.4638c,155.1", [154.46375], [155.1], "off the channel raster"),
        ("722.30625c,771.1", [722.30625], [771.1], "may be a typing error"),
        ("851.1c,85.12,851.2", [851.1], [851.2], "'85.12' is left out"),
        ("860c", [860], [859.5, 859.75, 860.25, 860.5], "only one frequency"),
        ("", [851.0125], [850.5125, 850.7625, 851.2625, 851.5125], "no frequency"),
    ],
)
def test_frequencies_are_mended_with_a_warning(imported, frequencies, control, voice, warning):
    result = imported(f"{HEADER}1,1,1,,A,Ward,48,-101,9,{frequencies}")
    assert channels(result.fleetmap.sites[0]) == (control, voice)
    (cause,) = causes(result)
    assert cause.startswith("2: ") and warning in cause


@pytest.mark.parametrize("position", [",", "0,0", "48,", "n/a,-101", "-101,48"])
def test_a_site_without_a_usable_position_is_kept(imported, position):
    result = imported(f"{HEADER}1,1,1,,A,Ward,{position},9,851.1c,851.2")
    assert result.fleetmap.sites[0].position is None
    assert causes(result)[0].startswith("2: no position")


def test_a_site_is_its_rfss_and_number(imported):
    rows = [
        "1,1,1,,A,,48,-101,9,851.1c,851.2",
        "2,1,1,,a,,48,-101,9,851.1c,851.2",
        "1,1,1,,B,,48,-101,9,851.3",
    ]
    result = imported(HEADER + "\n".join([*rows, "1,300,12C,,C,,48,-101,9,851.1c,851.2"]))
    sites = result.fleetmap.sites
    assert [(site.rfss, site.id, site.name) for site in sites] == [
        (1, 1, "A"),
        (2, 1, "a (2-1)"),
        (1, 2, "C"),
    ]
    assert channels(sites[0]) == ([851.1], [851.2, 851.3])
    assert [warning.line for warning in result.warnings] == [3, 4, 5]


def test_vhf_channels_whose_assumed_uplinks_meet_are_both_kept(imported):
    result = imported(f"{HEADER}1,1,1,,A,,48,-101,9,136.0125c,157.005,166.205")
    assert channels(result.fleetmap.sites[0]) == ([136.0125], [157.005, 166.205])
    assert "assumed uplink" in causes(result)[0]


def test_frequencies_that_no_band_plan_can_hold_are_refused(imported):
    with pytest.raises(BadInput, match="only 16 band identifiers"):
        imported(f"{HEADER}1,1,1,,A,,48,-101,9," + ",".join(str(110 + 30 * n) for n in range(20)))


def test_an_op25_trunk_row_is_a_site_and_keeps_more_control_channels_than_a_site_can_list(imported):
    listed = [round(416 + n * 0.0125, 4) for n in range(100)]
    result = imported(
        '"Sysname"\t"Control Channel List"\t"NAC"\t"TGID Tags File"\n'
        f'"GRN"\t"{",".join(map(str, listed))}"\t"0x0"\t"tags.tsv"\n'
    )
    control, voice = channels(result.fleetmap.sites[0])
    assert sorted({*control, *voice}) == listed
    assert list(result.kinds.values()) == ["op25-trunk"]
    assert "2: this names 'tags.tsv'; give that file too, to import it" in causes(result)


def test_what_the_files_lack_is_a_marked_default_and_is_not_counted(imported):
    result = imported(HEADER + ROW)
    assert result.counts == {"sites": 1, "talkgroups": 0, "radios": 0}
    assert result.fleetmap.talkgroups
    assert "# default: the files have no talkgroup" in result.text
    assert "wacn: 0xBEE00  # default" in result.text


def test_a_category_that_names_a_county_is_the_talkgroups_home(imported):
    counties = ["Davis", "Jefferson Davis", "St. Croix"]
    sites = "".join(f"1,{n},,,S{n},{county},48,-101,9,851.1c,851.2\n" for n, county in enumerate(counties))
    categories = ["Jefferson Davis County Fire", "Saint Croix Co. EMS", "DAVIS", "Davis Hospital", ""]
    rows = "".join(f"{n},T{n},{category}\n" for n, category in enumerate(categories, 1))
    talkgroups = imported(HEADER + sites, "Decimal,Alpha Tag,Category\n" + rows).fleetmap.talkgroups
    assert [talkgroup.home for talkgroup in talkgroups] == [
        ["Jefferson Davis"],
        ["St. Croix"],
        ["Davis"],
        [],
        [],
    ]


@pytest.mark.parametrize(
    "text",
    [
        "RFSS\tSite\tName\tFreqs\n1 (1)\t010 (A)\tHill\t851.2625\n\t\t\t851.0125c\t851.5125\n",
        "Site,Name,Frequency,Control\n10,Hill,851.2625,N\n10,Hill,851.0125,Y\n10,Hill,851.5125,\n",
        "Site,Name,Frequencies\n10,Hill,851.2625,851.0125d,851.5125\n",
        "Site,Name,TX Frequency,RX Frequency,CC\n"
        "10,Hill,851.2625,806.2625\n10,,851.0125,806.0125,Y\n10,,851.5125",
        "Site,Frequencies,Name,County,Lat\n10,851.2625,851.0125c,851.5125,Hill,,\n",
        "Site,Name,Channels,Frequencies\n10,Hill,120,851.2625,851.0125c,851.5125\n",
        "Sites:\nSite,Name,Frequencies\n10,Hill,851.2625,851.0125c,851.5125\n",
        "1,10,A,293,Hill,Ward,48,-101,9,851.2625,851.0125c,851.5125\n",
    ],
    ids=[
        "pasted from a web page",
        "one frequency a row",
        "d for control",
        "with uplinks",
        "pushing a short row along",
        "with a count",
        "under a title like YAML",
        "with no header",
    ],
)
def test_a_sites_frequencies_may_be_laid_out_in_other_ways(imported, text):
    (site,) = imported(text).fleetmap.sites
    assert (site.id, site.name, channels(site)) == (10, "Hill", ([851.0125], [851.2625, 851.5125]))


def test_rows_of_one_frequency_and_no_number_are_joined_by_name(imported):
    rows = "Hill,3,851.2625,N\nDale,3,852.0125,Y\nHill,3,851.0125,Y\nDale,3,852.2625,N"
    sites = imported("Site Name,RFSS,Frequency,Control\n" + rows).fleetmap.sites
    assert [(site.name, site.rfss, site.id, channels(site)) for site in sites] == [
        ("Hill", 3, 1, ([851.0125], [851.2625])),
        ("Dale", 3, 2, ([852.0125], [852.2625])),
    ]


def test_a_repeated_site_gives_the_first_what_it_lacks(imported):
    (site,) = imported(HEADER + "2,10,A,,,,,,,851.2625,851.0125\n" + ROW).fleetmap.sites
    assert (site.name, site.position, site.control[0].downlink) == ("Hill, North", (48.25, -101.5), 851.0125)


def test_the_wacn_and_system_id_are_those_of_most_sites(imported):
    rows = "".join(f"{n},{wacn},1A2,851.1c,851.2\n" for n, wacn in enumerate(["1", "BEE07", "BEE07"]))
    result = imported("Site ID,WACN,System ID,Frequencies\n" + rows)
    assert (result.fleetmap.system.wacn, result.fleetmap.system.system_id) == (0xBEE07, 0x1A2)
    assert causes(result) == [
        "2: no Lat and Lon columns; the site covers only the radios that are put near it (lines 2-4)",
        "2: a fleetmap has one wacn, so 0x1 gives way to 0xBEE07",
    ]
    assert "position: null  # default" in result.text


@pytest.mark.parametrize(
    "listed", ["851.1c,checked,851.25,851.35", "851.1c,851.25,851.35,", "851.1c,851.25,851.35,ok"]
)
def test_a_column_added_after_the_frequencies_costs_none_of_them(imported, listed):
    (site,) = imported(f"Site Dec,Frequencies,Notes\n1,{listed}").fleetmap.sites
    assert channels(site) == ([851.1], [851.25, 851.35])


def test_a_site_number_in_two_bases_that_differ_gets_a_warning(imported):
    assert "hexadecimal site number differs" in causes(imported(HEADER + ROW.replace(",A,", ",B,")))[0]
