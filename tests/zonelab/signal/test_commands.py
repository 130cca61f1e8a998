import json
import sys
import tracemalloc
import wave
from pathlib import Path

import numpy as np
import pytest

from protocol import link_control
from protocol.frames.receive import decode
from protocol.frames.units import Hdu, Ldu1, Ldu2
from tests.support import ROOT
from tests.zonelab.signal import demodulator
from tests.zonelab.signal.station import fleetmap
from zonelab.cli import main
from zonelab.signal.dibit_file import read_dibit_file

EXAMPLES = ROOT / "examples" / "receivers"


@pytest.fixture
def zonelab(monkeypatch, capsys, tmp_path):
    def run(line, *more):
        monkeypatch.setattr(sys, "argv", ["zonelab", *line.split(), *map(str, more)])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    scenario()
    return run


def scenario(duration=4, steps=({"at": 2, "do": "ptt", "radio": 1001, "for": 1},), **more):
    data = {"fleetmap": fleetmap(), "duration": duration, "steps": list(steps), **more}
    Path("call.yaml").write_text(json.dumps(data))


def frames(dibits):
    return [found.frame for found in decode([dibits])]


def wav(path):
    with wave.open(path) as file:
        return file.getframerate(), np.frombuffer(file.readframes(file.getnframes()), "<i2")


READERS = {
    "cu8": lambda: demodulator.from_cu8(Path("out").read_bytes()),
    "cf32": lambda: np.fromfile("out", "<c8"),
    "iq-wav": lambda: wav("out")[1].astype(float).view(complex),
}


@pytest.mark.parametrize("kind", READERS)
def test_iq_holds_the_call_where_its_ground_truth_says(zonelab, kind):
    status, _, warned = zonelab("render call.yaml --site NORTH -o out --rate 200000 --snr 30 --format", kind)
    assert status == 0
    assert "851.7125 MHz will be missing" in warned
    meta, iq = json.loads(Path("out.sigmf-meta").read_text()), READERS[kind]()
    rate, centre = meta["global"]["core:sample_rate"], meta["captures"][0]["core:frequency"]
    assert len(iq) == 4 * rate == 800_000

    (note,) = meta["annotations"]
    events = map(json.loads, Path(meta["global"]["zonectl:events"]).read_text().splitlines())
    (granted,) = [event for event in events if event["event"] == "call_granted"]
    assert (note["zonectl:talkgroup"], note["zonectl:talker"]) == (granted["talkgroup"], granted["radio"])
    found = list(decode([demodulator.dibits(iq[2 * rate :], rate, note["zonectl:frequency"] - centre)]))
    (header,) = [one for one in found if isinstance(one.frame, Hdu)]
    ldus = [one.frame for one in found if isinstance(one.frame, Ldu1 | Ldu2)]
    assert 2 + header.offset / 4800 == pytest.approx(note["core:sample_start"] / rate, abs=0.0003)
    assert len(ldus) == note["zonectl:ldus"] == 6
    assert note["core:sample_count"] / rate == pytest.approx(0.0825 + 6 * 0.18, abs=1e-4)
    assert link_control.decode(ldus[0].link_control).source_address == 1001


@pytest.mark.parametrize("channel", ["", "--frequency 851.6125"])
def test_audio_and_both_kinds_of_dibit_file_hold_the_same_frames(zonelab, channel):
    for kind, name in ("wav", "a.wav"), ("dibits", "a.bin"), ("dibits", "a.bits"):
        assert zonelab(f"render call.yaml --site NORTH --format {kind} -o {name} {channel}")[0] == 0
    rate, audio = wav("a.wav")
    sent = frames(Path("a.bin").read_bytes())[:-1]
    assert (rate, len(audio), Path("a.bin").stat().st_size) == (48_000, 4 * 48_000, 4 * 4800)
    assert frames(demodulator.slice_dibits(audio * 0.15))[: len(sent)] == sent
    assert list(read_dibit_file(Path("a.bits"))) == list(read_dibit_file(Path("a.bin")))
    assert len(sent) > 40
    assert any(isinstance(frame, Hdu) for frame in sent) == bool(channel)


def test_the_seed_decides_the_file(zonelab):
    scenario(0.5, [])
    for name, seed in ("a", 1), ("b", 1), ("c", 2):
        zonelab(f"render call.yaml --site NORTH --format cu8 --snr 10 --fade 5 --seed {seed} -o {name}")
    assert Path("a").read_bytes() == Path("b").read_bytes() != Path("c").read_bytes()


def test_memory_does_not_grow_with_the_length(zonelab):
    def peak(duration):
        scenario(duration, [{"at": 2, "do": "ptt", "radio": 1001}])
        tracemalloc.start()
        try:
            zonelab("render call.yaml --site NORTH --format cf32 --rate 200000 -o out")
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(10) - peak(3) < Path("out").stat().st_size / 10


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--format cu8 --site NORHT", "did you mean 'NORTH'"),
        ("--format dibits --snr 0", "--snr does not apply to --format dibits"),
        ("--format wav --rate 96000", "--rate does not apply"),
        ("--format cu8 --frequency 851.6125", "--frequency does not apply"),
        ("--format wav --frequency 851.6", "NORTH has no channel on 851.6 MHz"),
        ("--format cu8 --centre nan", "--centre is in MHz"),
        ("--format cu8 --centre 154", "no channel of NORTH is within"),
        ("--format iq-wav --rate 20000000", "a WAV file holds only 53 s"),
        ("--format cu8 -o nowhere/out", "there is no such folder"),
        ("--format cu8 -o .", "that is a folder"),
        ("--format cu8 -o call.yaml", "would write over"),
    ],
)
def test_bad_input_is_explained_and_nothing_is_written(zonelab, options, cause):
    scenario(60)
    status, _, error = zonelab(f"render call.yaml --site NORTH -o out {options}")
    assert (status, cause in error) == (2, True), error
    assert [path.name for path in Path().iterdir()] == ["call.yaml"]


@pytest.mark.parametrize("line", ["render call.yaml --format dibits", "receiver-config op25 town.yaml"])
def test_the_fleetmap_is_never_overwritten(zonelab, line):
    Path("town.yaml").write_text(json.dumps(fleetmap()))
    scenario(fleetmap="town.yaml")
    assert zonelab(f"{line} --site NORTH -o town.yaml")[0] == 2
    assert json.loads(Path("town.yaml").read_text()) == fleetmap()


def test_a_run_that_fails_leaves_the_earlier_file(zonelab):
    Path("out").write_text("earlier")
    scenario(steps=[{"at": 1, "do": "ptt", "radio": 77}])
    assert zonelab("render call.yaml --site NORTH --format dibits -o out")[0] == 2
    assert (Path("out").read_text(), len(list(Path().iterdir()))) == ("earlier", 2)


def test_a_failed_expectation_still_gives_the_file(zonelab):
    scenario(expect=[{"event": "call_denied"}])
    assert zonelab("render call.yaml --site NORTH --format dibits -o out")[0] == 1
    assert Path("out").stat().st_size == 4 * 4800


def config(zonelab, receiver, band):
    status, out, notes = zonelab(f"receiver-config {receiver} --site HILL --server host:99", EXAMPLES / band)
    assert status == 0
    return json.loads(out), notes


def test_a_site_in_one_span_shares_one_device(zonelab):
    op25, notes = config(zonelab, "op25", "800.yaml")
    (device,), ((source,), (system,)) = (
        op25["devices"],
        map(config(zonelab, "trunk-recorder", "800.yaml")[0].get, ["sources", "systems"]),
    )
    assert device["args"] == source["device"] == "rtl_tcp=host:99"
    assert (
        (device["frequency"], device["rate"])
        == (source["center"], source["rate"])
        == (851_392_000, 1_200_000)
    )
    assert [channel["device"] for channel in op25["channels"]] == [device["name"]] * 5
    assert op25["trunking"]["chans"][0]["control_channel_list"] == "851.0125"
    assert (system["control_channels"], notes) == ([851_012_500], "")


def test_a_site_too_wide_for_one_span_is_said_so_and_still_covered(zonelab):
    op25, notes = config(zonelab, "op25", "vhf.yaml")
    assert "151.1375 to 155.0175 MHz and do not fit one span of 2.4 MS/s" in notes
    assert [device["tunable"] for device in op25["devices"]] == [True] * len(op25["channels"])
    recorder, notes = config(zonelab, "trunk-recorder", "vhf.yaml")
    assert "each of 2 sources" in notes
    assert [round(source["center"] / 1e6, 1) for source in recorder["sources"]] == [151.3, 154.9]


@pytest.mark.parametrize("band", ["800", "vhf"])
def test_the_examples_give_their_forty_calls(zonelab, band):
    assert zonelab("run", EXAMPLES / f"calls-{band}.yaml")[0] == 0
