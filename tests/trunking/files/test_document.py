import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ruamel.yaml import YAML

from trunking.errors import BadInput
from trunking.files import limits
from trunking.files.document import Document
from trunking.files.yaml_reader import read_yaml

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)


@pytest.mark.parametrize(
    ("text", "data"),
    [
        ("[on, no, 12:30, 2024-01-01, 007, 3E1]", ["on", "no", "12:30", "2024-01-01", "007", "3E1"]),
        ("[0x3A1, 1_000, -1.5, 1e-3, TRUE, ~, '5', !!str 6]", [929, 1000, -1.5, 0.001, True, None, "5", "6"]),
        ("a:\n\tb:\t1\n\tc: 2", {"a": {"b": 1, "c": 2}}),
        ("a:\n\xa0\xa0b:\xa01", {"a": {"b": 1}}),
        ('{"a": "FIRE\xa01"}', {"a": "FIRE 1"}),
        ("a: \u201cFIRE 1\u201d", {"a": "FIRE 1"}),
        ("```yaml\na: 1\n```\n", {"a": 1}),
        ('// note\n{\n\t// "a": 0,\n\t"a": 1,\n}', {"a": 1}),
        ("---\na: 1\n---\n", {"a": 1}),
        ("{at:10s, for: 1,5s, radio:7}", {"at": "10s", "for": "1,5s", "radio": 7}),
        ("a: &x {b: 1, c: 2}\nd: {<<: *x, C: 3}", {"a": {"b": 1, "c": 2}, "d": {"b": 1, "C": 3}}),
    ],
)
def test_hand_typed_yaml_reads_as_it_was_meant(text, data):
    assert Document(text, "f").data == data


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: [1, 2\nc: 3\n", r"f:2: the '\[' here is not closed"),
        ("a: 1\nb: 'x\nc: 3\n", "f:2: the quote here is not closed"),
        ("a: 1\nb:2\nc: 3\n", "f:2: .*space after the colon"),
        ("a:\n    b: 1\n  c: 3\n", "f:3: this does not line up"),
        ("a: 1\nb: x: y\n", "f:2: unexpected colon"),
        ("a: 1\n---\nb: 2\n", "f:3: a second document"),
        ("a: 1\nb: \x07\n", "f:2: the control character U\\+0007"),
        ("a: !!python/name:os.getcwd", "f:1: the tag"),
        ("a: &x [*x]", "f:1: no anchor &x"),
        ("a:\n  b:\n\tc: 1\n", "f:3: this line has a tab"),
    ],
)
def test_broken_yaml_names_the_line_and_the_cause(text, message):
    with pytest.raises(BadInput, match=message):
        Document(text, "f")


@pytest.mark.parametrize("text", ["a: 1\nb: 2\nA: 3", '{"a": 1,\n"b": 2,\n"a": 3}'])
def test_a_repeated_key_is_refused_rather_than_overwritten(text):
    with pytest.raises(BadInput, match=r"f:3: '[aA]' is already given on line 1"):
        Document(text, "f").refuse([])


@pytest.mark.parametrize("text", ["A:\n  - x\n  - B: 1\n", '{"A": [\n\t"x",\n\t{"B": 1}]}'])
def test_a_line_is_found_in_any_letter_case_and_as_far_as_the_place_exists(text):
    document = Document(text, "f")
    assert [document.line(place) for place in [("a", 0), ("a", 1, "b"), ("a", 1, "z"), ("z",)]] == [
        2,
        3,
        3,
        1,
    ]


@pytest.mark.parametrize(("opening", "closing"), [("[", "]"), ("{a: ", "}"), ("- ", "")])
def test_nesting_is_taken_up_to_the_limit_and_no_further(opening, closing):
    def nested(depth):
        return Document(opening * depth + "1" + closing * depth, "f")

    assert nested(limits.NESTING).data
    for depth in (limits.NESTING + 1, 100_000):
        with pytest.raises(BadInput, match="limit of 64 levels"):
            nested(depth)


def test_aliases_cannot_nest_past_the_limit():
    text = "a0: &a0 [1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(100))
    with pytest.raises(BadInput, match="limit of 64 levels"):
        Document(text, "f")


def test_aliases_that_multiply_are_refused_before_they_expand():
    text = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 10}]\n" for n in range(12))
    with pytest.raises(BadInput, match="f:7: aliases expand to more than the limit"):
        Document(text, "f")


words = st.text("abc XYZ#:,-'\"[{\xe9\n", max_size=8)
values = st.recursive(
    st.none() | st.booleans() | st.integers(-(10**9), 10**9) | st.floats(-1e6, 1e6) | words,
    lambda inner: (
        st.lists(inner, max_size=4) | st.dictionaries(st.text("abc", min_size=1), inner, max_size=4)
    ),
    max_leaves=12,
)


@seeded
@given(values, st.booleans())
def test_what_a_yaml_or_json_library_writes_reads_back_unchanged(value, flow):
    yaml, text = YAML(typ="safe", pure=True), io.StringIO()
    yaml.default_flow_style = flow
    yaml.dump(value, text)
    assert read_yaml(text.getvalue()).data == YAML(typ="safe", pure=True).load(text.getvalue())
    assert read_yaml(json.dumps(value, indent=1)).data == value


PIECES = [
    *"[]{},:-?|>'\"#%!\\\t\n 01a.",
    "\n  ",
    ": ",
    "- ",
    "&a ",
    "*a",
    "<<: ",
    "---\n",
    "%YAML 1.",
    "\\U",
    "!!",
]


@settings(seeded, max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_any_text_is_read_or_refused_with_a_line(text):
    try:
        line = Document(text, "f").line(("a", 0, "a"))
    except BadInput as error:
        line = int(str(error).split(":")[1])
    assert 1 <= line <= text.count("\n") + 2
