"""Speech into IMBE frames, with the optional `voice` extra."""

import wave
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from trunking.errors import BadInput, CannotRun

SPEECH_RATE = 8000
LONGEST_SECONDS = 600
_FRAME_SAMPLES = 160


def encode_wav(path: Path) -> bytes:
    """The speech in a PCM WAV file, as IMBE frames of 11 bytes for each 20 ms."""
    speech = read_speech(path)
    try:
        from blip25_vocoder import LiveEncoder, Rate, fullrate
    except ImportError:
        raise CannotRun(
            f"{path}: playing a WAV file needs the optional vocoder. Read the legal caution in "
            "docs/receivers.md, then: pip install blip25-vocoder"
        ) from None
    encoder = LiveEncoder(Rate.FULL_RATE_7200X4400)
    frames = encoder.push(np.pad(speech, (0, -len(speech) % _FRAME_SAMPLES))) + encoder.flush()
    return b"".join(fullrate.fec_to_info_bytes(frame) for frame in frames)


def read_speech(path: Path) -> NDArray[np.int16]:
    """Any PCM WAV file as 16-bit mono at 8 kHz."""
    try:
        with wave.open(str(path)) as wav:
            channels, width, rate = wav.getnchannels(), wav.getsampwidth(), wav.getframerate()
            data = wav.readframes(LONGEST_SECONDS * rate + 1)
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None
    except (wave.Error, EOFError, RuntimeError) as error:
        raise BadInput(
            f"{path}: not a plain PCM WAV file ({str(error) or 'it is cut short'}). "
            "`sox IN -r 8000 -c 1 -b 16 OUT.wav` makes one"
        ) from None
    count = len(data) // (channels * width)
    if not count or not rate:
        raise BadInput(f"{path}: there is no sound in it")
    if count > LONGEST_SECONDS * rate:
        raise BadInput(f"{path}: longer than {LONGEST_SECONDS} s")
    octets = np.frombuffer(data, np.uint8, count * channels * width).reshape(count, channels, width)
    levels = (octets[..., 0] - 128.0) * 256 if width == 1 else octets[..., -2:].copy().view("<i2")[..., 0]
    mono = levels.mean(axis=1)
    if rate != SPEECH_RATE:
        length = max(1, round(count * SPEECH_RATE / rate))
        mono = np.fft.irfft(np.fft.rfft(mono), length) * (length / count)
    return np.asarray(np.rint(mono).clip(-32768, 32767), np.int16)
