import sys
import wave

import numpy as np
import pytest

from trunking.errors import BadInput, CannotRun
from zonelab.signal.vocoder import encode_wav, read_speech


def tone(path, rate=8000, width=2, channels=1, seconds=0.5):
    levels = 0.5 * np.sin(2 * np.pi * 400 * np.arange(int(rate * seconds)) / rate)
    octets = (np.repeat(levels, channels) * 2**31).astype("<i4").view(np.uint8).reshape(-1, 4)[:, -width:]
    with wave.open(str(path), "wb") as wav:
        wav.setparams((channels, width, rate, 0, "NONE", ""))
        wav.writeframes((octets ^ 0x80 if width == 1 else octets).tobytes())
    return path


@pytest.mark.parametrize("form", [(8000, 2, 1), (44_100, 2, 2), (48_000, 3, 1), (11_024, 1, 1), (6000, 4, 2)])
def test_any_pcm_file_becomes_the_same_speech(tmp_path, form):
    speech = read_speech(tone(tmp_path / "tone.wav", *form))
    assert speech == pytest.approx(16_384 * np.sin(2 * np.pi * 400 * np.arange(4000) / 8000), abs=350)


@pytest.mark.parametrize(
    ("content", "cause"), [(None, "No such file"), (b"", "cut short"), (b"ID3" * 40, "not a plain PCM")]
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, content, cause):
    path = tmp_path / "speech.wav"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(BadInput, match=rf"speech\.wav: .*{cause}"):
        encode_wav(path)


def test_a_file_with_no_sound_is_refused(tmp_path):
    with pytest.raises(BadInput, match="no sound"):
        encode_wav(tone(tmp_path / "empty.wav", seconds=0))


def test_without_the_extra_the_error_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "blip25_vocoder", None)
    with pytest.raises(CannotRun, match=r"legal caution.*pip install blip25-vocoder"):
        encode_wav(tone(tmp_path / "tone.wav"))
