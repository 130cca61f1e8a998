import random

import pytest

from protocol.frames import block_codes, imbe, nid, trellis
from protocol.frames.bits import from_dibits, to_dibits
from protocol.frames.reed_solomon import RS_24_12, RS_24_16, RS_36_20, Uncorrectable


def flipped(word, bits, count, rng):
    return word ^ sum(1 << place for place in rng.sample(range(bits), count))


def test_codes_give_their_published_examples():
    assert block_codes.GOLAY_24_12.encode(0x001) == 0x0018EB
    assert block_codes.GOLAY_18_6.encode(0x01) == 0x018EB
    assert block_codes.CYCLIC_16_8.encode(0x82) == 0x823C
    assert RS_24_16.generator == [0o01, 0o67, 0o75, 0o45, 0o60, 0o57, 0o24, 0o06, 0o26]
    assert from_dibits(imbe.encode(imbe.SILENCE[1])) == 0x6C42E85DE2E8269363D981F9BE23B18AE006
    coded = trellis.encode(bytes.fromhex("3A000012AE01013348704A54"))
    assert from_dibits(coded) == 0x2922A9EEBCC72F22CA22FE3E0622E42251510A2216CCF92AE
    assert from_dibits(nid.encode(0x293, nid.Duid.TDU)) == 0x29333977728CED6E
    assert from_dibits(nid.encode(0x293, nid.Duid.PDU)) == 0x293CD60BE02BB372


@pytest.mark.parametrize(
    "name", ["GOLAY_23_12", "GOLAY_24_12", "GOLAY_18_6", "HAMMING_10_6", "HAMMING_15_11", "CYCLIC_16_8"]
)
def test_a_block_code_repairs_every_word_up_to_its_limit(name):
    code, rng = getattr(block_codes, name), random.Random(0)
    for data in range(1 << code.data_bits):
        for errors in range(code.corrects + 1):
            assert code.decode(flipped(code.encode(data), code.bits, errors, rng)) == data


@pytest.mark.parametrize("code", [RS_24_12, RS_24_16, RS_36_20], ids=["24,12", "24,16", "36,20"])
def test_reed_solomon_repairs_up_to_its_limit_and_owns_up_beyond_it(code):
    rng = random.Random(0)
    for errors in list(range(code.corrects + 2)) * 15:
        data = rng.choices(range(64), k=code.data)
        word = code.encode(data)
        for place in rng.sample(range(code.length), errors):
            word[place] ^= rng.randrange(1, 64)
        if errors <= code.corrects:
            assert code.decode(word) == data
        else:
            with pytest.raises(Uncorrectable):
                code.decode(word)


def test_the_nid_survives_eleven_wrong_bits():
    rng = random.Random(0)
    for errors in list(range(12)) * 4:
        sent = nid.Nid(rng.randrange(4096), rng.choice(list(nid.Duid)))
        word = flipped(from_dibits(nid.encode(sent.nac, sent.duid)) >> 1, 63, errors, rng)
        assert nid.decode(to_dibits(word << 1, 64)) == sent


def test_the_trellis_repairs_any_one_wrong_bit_and_a_short_burst():
    block = random.Random(0).randbytes(12)
    coded = from_dibits(trellis.encode(block))
    for error in [1 << place for place in range(196)] + [0x111 << 80]:
        assert trellis.decode(to_dibits(coded ^ error, 196)) == block
