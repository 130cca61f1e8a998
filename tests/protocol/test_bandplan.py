import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from protocol import tsbk
from protocol.bandplan import Band, BandPlan, usual_offset
from protocol.values import NO_CHANNEL


def heard(plan):
    """The plan as a radio learns it from the air."""
    return BandPlan(Band.announced(tsbk.decode(band.announcement().encode())) for band in plan.bands.values())


def hertz(*megahertz):
    return [round(frequency * 1e6) for frequency in megahertz]


def announced(text):
    return Band.announced(tsbk.decode(bytes.fromhex(text)))


@pytest.mark.parametrize(
    ("text", "channel", "downlink", "uplink"),
    [
        ("3D000322D0320A2510A263A0", 0x0175, 853_337_500, 808_337_500),
        ("B400358C8032055D4A80A38D", 0x3682, 460_412_500, 465_412_500),
        ("3300439900320487AB009792", 0x4229, 381_725_000, 391_725_000),
        ("3300439900320487AB009792", 0x4228, 381_725_000, 391_725_000),
    ],
)
def test_a_real_announcement_gives_a_channels_frequencies(text, channel, downlink, uplink):
    band = announced(text)
    plan = BandPlan([band])
    assert (plan.downlink(channel), plan.uplink(channel)) == (downlink, uplink)
    assert plan.channel(downlink) == channel - channel % band.slots


@pytest.mark.parametrize("text", ["3D000322D0320A2510A263A0", "B400358C8032055D4A80A38D"])
def test_a_band_is_announced_as_a_real_site_announces_it(text):
    assert announced(text).announcement().encode(last=text[0] == "B") == bytes.fromhex(text)


def test_a_channel_in_an_unheard_band_has_no_frequency():
    assert (BandPlan().downlink(0x1001), BandPlan().uplink(0x1001)) == (None, None)


def test_the_field_for_no_channel_is_never_a_frequency():
    plan = BandPlan([announced("B400F585C06401F81CBCFEEC")])
    assert plan.downlink(NO_CHANNEL) is None
    assert plan.channel(plan.downlink(0xFFFE) + 12_500) is None


def test_other_bands_may_use_their_last_number():
    assert Band(1, 450_000_000, 6250, 5_000_000).channel(450_000_000 + 4095 * 6250) == 0x1FFF


def test_a_band_announced_with_no_spacing_names_only_its_base():
    band = Band(2, 450_000_000, 0, 0)
    assert [band.channel(450_000_000), band.channel(450_000_001)] == [0x2000, None]


@pytest.mark.parametrize(
    "band",
    [
        Band(0, 851_006_251, 6250, -45_000_000),
        Band(0, 851_006_250, 6200, -45_000_000),
        Band(0, 851_006_250, 6250, -45_100_000),
        Band(0, 851_006_250, 6250, -64_000_000),
        Band(0, 150_000_000, 125, 4_600_000),
        Band(0, 150_000_000, 0, 0),
        Band(0, 851_006_250, 6250, -45_000_000, slots=2),
        Band(16, 851_006_250, 6250, -45_000_000),
    ],
)
def test_a_band_that_cannot_be_announced_is_refused(band):
    with pytest.raises(ValueError, match=r"must be|does not fit"):
        band.announcement()


@pytest.mark.parametrize(
    ("downlinks", "offsets"),
    [
        ([851.0125, 868.9875], [-45, -45]),
        ([769.00625, 774.99375, 851.0125], [30, 30, -45]),
        ([151.0025, 154.7775, 155.115, 159.4725], [4.6] * 4),
        ([151.01, 154.00625, 155.7525], [4.6] * 3),
        ([154.1, 170.1], [4.6, -4.6]),
        ([453.1, 460.4125, 471.1], [5, 5, 3]),
        ([390.1, 406.1125], [10, 9]),
        ([851.0125, 851.015, 852.001], [-45] * 3),
        ([42.02, 935.0125], [4.6, -39]),
    ],
    ids=[
        "800",
        "700 and 800",
        "7.5 kHz",
        "mixed rasters",
        "federal",
        "T-band",
        "military",
        "off raster",
        "far",
    ],
)
def test_a_derived_plan_gives_each_downlink_its_usual_uplink(downlinks, offsets):
    plan = heard(BandPlan.derive(hertz(*downlinks)))
    channels = [plan.channel(downlink) for downlink in hertz(*downlinks)]
    assert [plan.downlink(channel) for channel in channels] == hertz(*downlinks)
    assert [plan.uplink(channel) - plan.downlink(channel) for channel in channels] == hertz(*offsets)


def test_an_800_mhz_system_gets_the_band_that_real_ones_use():
    assert BandPlan.derive(hertz(853.3375)).bands == {0: announced("3D000322D0320A2510A263A0")}


def test_a_band_that_implies_the_wanted_uplink_is_preferred():
    plan = BandPlan([Band(0, 450_000_000, 6250, 5_000_000), Band(1, 450_000_000, 6250, -5_000_000)])
    assert plan.channel(460_000_000, 455_000_000) >> 12 == 1
    assert plan.channel(460_000_000) >> 12 == 0


def test_sixteen_bands_fit_and_a_seventeenth_is_refused_by_its_frequency():
    off_raster = [150_000_000 + 600_005 * n for n in range(17)]
    assert len(BandPlan.derive(off_raster[:16]).bands) == 16
    with pytest.raises(ValueError, match=r"159\.60008 MHz does not fit"):
        BandPlan.derive(off_raster)


frequencies = st.lists(
    st.builds(
        lambda f, raster: f - f % raster,
        st.integers(25_010_000, 1_300_000_000),
        st.sampled_from([5, 2500, 6250]),
    ),
    max_size=8,
)


@settings(derandomize=True, deadline=None, database=None)
@given(frequencies, frequencies)
def test_a_radio_that_hears_a_derived_plan_finds_every_frequency(downlinks, uplinks):
    plan = BandPlan.derive(downlinks, uplinks)
    radio = heard(plan)
    assert [radio.downlink(plan.channel(f)) for f in downlinks + uplinks] == downlinks + uplinks
    assert all(radio.uplink(plan.channel(f)) - f in (usual_offset(f), 0) for f in downlinks)


@pytest.mark.parametrize("lowest", [151_002_500, 453_100_000, 762_006_250, 851_006_250, 935_012_500])
def test_no_frequency_is_given_the_field_zero(lowest):
    downlinks = [lowest, lowest + 25_000]
    plan = BandPlan.derive(downlinks)
    assert all(plan.channel(each) and plan.downlink(plan.channel(each)) == each for each in downlinks)
