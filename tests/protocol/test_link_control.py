import pytest

from protocol import link_control
from protocol.link_control import CallTermination, Failsoft, GroupUpdate, GroupVoice, UnitVoice


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("00000400289000A0DF", GroupVoice(4, 0x2890, 0xA0DF)),  # off the air
        ("4200402E3100402E31", GroupUpdate(0x40, 0x2E31, 0x40, 0x2E31)),  # off the air
        ("0300040ABCDE012345", UnitVoice(4, 0x0ABCDE, 0x012345)),
        ("4F0000000000FFFFFD", CallTermination()),
        ("029000000000000000", Failsoft()),
    ],
)
def test_a_word_has_its_known_bytes(text, word):
    assert word.encode() == bytes.fromhex(text)
    assert link_control.decode(bytes.fromhex(text)) == word


def test_mfid_1_is_standard_too():
    assert link_control.decode(bytes.fromhex("00010400289000A0DF")) == GroupVoice(4, 0x2890, 0xA0DF)


@pytest.mark.parametrize(
    "start", ["0090", "0200", "8000", "7F00"], ids=["vendor", "standard", "protected", "new"]
)
def test_a_word_that_is_not_declared_is_passed_over(start):
    assert link_control.decode(bytes.fromhex(start) + bytes(7)) is None
