"""Damage to text that keeps most of its shape, and so gets past the syntax to the values."""

import re

_ANY = re.compile(rb"([\w.]+|\W)")
_VALUE = re.compile(rb"(?<![\w.</])([\w.]++)(?![:=/])")  # not a key, a tag or part of a URL
_AWKWARD = [
    *b"""0 -1 255 256 65535 16777215 1e308 1e999 -0.0 1e-9 nan .inf 0x10 007 1,5 1.007 2.00E+01 851.0125c
    [] {} [[1]] ~ null true &a *a <<: !!str ? " ' , ; : # - / ( < & \\ud800 &#10;
    136.0 ID Hex Frequencies Radio""".split(),
    *(text.encode() for text in ["", " ", "\n", "\t", "\x1f", "\x85", "\xb2", "\xdf", "\u0663", "\u2028"]),
    b"\xf1",
    b"{a: 1}",
    b"9" * 400,
    b"9" * 5000,
    b"x" * 300,
]


def retyped(data, chance):
    if chance.random() < 0.15:
        lines = data.split(b"\n")
        at = chance.randrange(len(lines))
        lines[at : at + chance.randint(0, 1)] = chance.choices(lines, k=chance.randint(0, 1))
        return b"\n".join(lines)
    tokens = (_VALUE if chance.random() < 0.85 else _ANY).split(data)
    places = range(1, len(tokens), 2) or [0]
    for _ in range(chance.randint(1, 2)):
        new = chance.choice(_AWKWARD) if chance.random() < 0.6 else tokens[chance.choice(places)]
        tokens[chance.choice(places)] = new
    return b"".join(tokens)
