"""YAML 1.2 as plain data, with the line of every value, within the limits on nesting and aliases.

ruamel.yaml parses. The data is built here from its events, so that a limit is met before the cost is.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.reader import ReaderError

from trunking.files import limits
from trunking.files.tolerance import CommaList, folded

_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
# Narrower than YAML's: 007 and 3E1 stay text, for a name or a NAC is likelier than 7 or 30.
_WHOLE = re.compile(r"[-+]?(?:0|[1-9]\d{0,30}(?:_\d{3}){0,9}|0[xX][0-9a-fA-F]{1,30}|0o[0-7]{1,30})", re.ASCII)
_REAL = re.compile(r"[-+]?(?:\d+\.\d*|\.\d+)(?:[eE][-+]?\d+)?|[-+]?\d+[eE][-+]\d+", re.ASCII)
_DIGITS = re.compile(r"[-+\u2212]?\d+")
_CURLY_QUOTED = re.compile("[\u201c\u201e\u2018](.*)[\u201d\u201c\u2019]")
_CODE_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
JSON_START = re.compile(r"(?:\s*+(?://|#|```).*+)*+\s*+\{")
_JSON_COMMENT = re.compile(r"^[ \t]*//.*", re.MULTILINE)
_LIBYAML_DIFFERS = re.compile("[\t\x85\u2028\u2029]")
_STANDARD_TAG = re.compile(r"tag:yaml\.org,2002:(str|int|float|bool|null|map|seq)")


class Unreadable(Exception):
    def __init__(self, line: int, cause: str) -> None:
        self.line, self.cause = line, cause


class _SpelledInt(int):
    """A number that a text field takes as it was typed, such as the name 0x10."""

    text: str

    def __str__(self) -> str:
        return self.text


class _SpelledFloat(float):
    """Likewise, such as the name 1.10."""

    text: str

    def __str__(self) -> str:
        return self.text


def _plain(text: str) -> Any:
    number: int | float
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _WHOLE.fullmatch(text):
        number = int(text, 0)
    elif _REAL.fullmatch(text):
        number = float(text)
    else:
        quoted = _CURLY_QUOTED.fullmatch(text)
        return quoted[1] if quoted else text
    if str(number) == text:
        return number
    spelled = _SpelledInt(number) if isinstance(number, int) else _SpelledFloat(number)
    spelled.text = text
    return spelled


@dataclass
class Tree:
    data: Any = None
    line: int = 1
    lines: dict[int, Any] = field(default_factory=dict)
    """For each list and mapping, by its `id`, the line of each index or key."""
    slips: list[tuple[int, str]] = field(default_factory=list)
    """Mistakes that do not stop the reading, each with its line."""


@dataclass(slots=True)
class _Item:
    value: Any
    event: Any
    size: int = 1  # values in it, with aliases expanded
    height: int = 0

    @property
    def line(self) -> int:
        return int(self.event.start_mark.line) + 1

    @property
    def bare(self) -> str | None:
        """The text of a scalar without quotes."""
        return (
            self.event.value if isinstance(self.event, events.ScalarEvent) and not self.event.style else None
        )

    def runs_into(self, other: "_Item") -> bool:
        """Whether there is only a comma between digits here and digits there."""
        return (
            self.event.end_mark.index + 1 == other.event.start_mark.index
            and bool(_DIGITS.fullmatch(self.bare or ""))
            and (other.bare or "")[:1].isdecimal()
        )


def read_yaml(text: str) -> Tree:
    """Raises Unreadable."""
    text = _CODE_FENCE.sub("", text.replace("\xa0", " "))  # both come with pasting from a web page
    if JSON_START.match(text):
        text = _JSON_COMMENT.sub("", text).replace("\t", " ")
    try:
        return _read(text)
    except Unreadable as error:
        if "'\\t'" not in error.cause:
            raise
        tab_line = error.line
    # YAML has no tabs. Spaces serve, unless a tab's width would decide what belongs to what.
    readings = []
    for width in (2, 4, 8):
        try:
            readings.append(_read(text.expandtabs(width)))
        except Unreadable:
            continue
    if not readings or any(reading.data != readings[0].data for reading in readings):
        raise Unreadable(tab_line, "this line has a tab; indent with spaces")
    return readings[0]


def _read(text: str) -> Tree:
    if not _LIBYAML_DIFFERS.search(text):
        # libyaml is seven times as fast. What it refuses may still be YAML 1.2, or needs a better message.
        with suppress(YAMLError, ValueError):
            return _Builder(YAML(typ="safe").parse(text)).build()
    try:
        return _Builder(YAML(typ="safe", pure=True).parse(text)).build()
    except MarkedYAMLError as error:
        raise _in_plain_words(error) from None
    except ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise Unreadable(line, f"the control character U+{error.character:04X} is not allowed") from None
    except (AssertionError, ValueError, OverflowError) as error:  # a bad %YAML directive or escape
        raise Unreadable(1, f"not YAML: {error}") from None


def _in_plain_words(error: Any) -> Unreadable:
    line, cause = (error.problem_mark or error.context_mark).line + 1, str(error.problem)
    opened = error.context_mark.line + 1 if error.context_mark else line
    if "flow" in str(error.context) and "'\\t'" not in cause and "expected ','" in cause:
        bracket = "[" if "sequence" in error.context else "{"
        return Unreadable(opened, f"the '{bracket}' here is not closed, or lacks a comma on line {line}")
    if "quoted scalar" in str(error.context) and "end of stream" in cause:
        return Unreadable(opened, "the quote here is not closed")
    if "simple key" in str(error.context):
        return Unreadable(opened, "expected `key: value`, with a space after the colon")
    if "mapping values are not allowed" in cause:
        cause = "unexpected colon; check the indentation and the line above, or put the value in quotes"
    elif "<block end>" in cause:
        cause = f"this does not line up with the entries from line {opened} on"
    return Unreadable(line, cause)


class _Builder:
    def __init__(self, stream: Iterator[Any]) -> None:
        self.stream = stream
        self.tree = Tree()
        self.anchors: dict[str, _Item] = {}
        self.aliased = 0

    def build(self) -> Tree:
        for event in self.stream:
            if isinstance(event, events.NodeEvent):
                item = self._item(event, 0)
                if item.value is not None and self.tree.data is not None:
                    raise Unreadable(item.line, "a second document starts here; remove the `---` above it")
                if item.value is not None:
                    self.tree.data, self.tree.line = item.value, item.line
        return self.tree

    def _item(self, event: Any, depth: int) -> _Item:
        item = self._alias(event) if isinstance(event, events.AliasEvent) else _Item(None, event)
        opens = isinstance(event, events.CollectionStartEvent)
        if depth + item.height + opens > limits.NESTING:
            raise Unreadable(item.line, f"nested deeper than the limit of {limits.NESTING} levels")
        if isinstance(event, events.AliasEvent):
            return item
        if event.tag and not _STANDARD_TAG.fullmatch(event.tag):
            raise Unreadable(item.line, f"the tag {event.tag} means nothing here; put the value in quotes")
        if opens:
            inside = []
            while not isinstance(inner := next(self.stream), events.CollectionEndEvent):
                inside.append(self._item(inner, depth + 1))
            item.size += sum(each.size for each in inside)
            item.height = 1 + max((each.height for each in inside), default=0)
            is_mapping = isinstance(event, events.MappingStartEvent)
            item.value = self._mapping(inside, event.flow_style) if is_mapping else self._list(inside)
        else:
            is_text = event.tag.endswith("str") if event.tag else event.style
            item.value = event.value if is_text else _plain(event.value)
            item.size += len(event.value) // 100  # long text counts for more
        if event.anchor:
            self.anchors[event.anchor] = item
        return item

    def _alias(self, event: Any) -> _Item:
        line = event.start_mark.line + 1
        if event.anchor not in self.anchors:
            raise Unreadable(line, f"no anchor &{event.anchor} ends above this; put text with a * in quotes")
        anchored = self.anchors[event.anchor]
        self.aliased += anchored.size
        if self.aliased > limits.ALIASED_VALUES:
            raise Unreadable(
                line, f"aliases expand to more than the limit of {limits.ALIASED_VALUES:,} values"
            )
        return _Item(anchored.value, event, anchored.size, anchored.height)

    def _list(self, items: list[_Item]) -> list[Any]:
        values = [item.value for item in items]
        joined: list[Any] = []
        before = None
        for item in items:
            if before and before.runs_into(item) and "." not in str(item.bare):
                joined[-1], before = f"{before.bare},{item.bare}", None
            else:
                joined.append(item.value)
                before = item
        if len(joined) < len(values):
            values = CommaList(values)
            values.joined = joined
        self.tree.lines[id(values)] = [item.line for item in items]
        return values

    def _mapping(self, items: list[_Item], flow: bool) -> dict[Any, Any]:
        mapping: dict[Any, Any] = {}
        lines: dict[Any, int] = {}
        merged: list[Any] = []
        first: dict[str, int] = {}
        for key, value, line in _pairs(items, flow):
            if isinstance(key, list | dict):
                raise Unreadable(line, "a key must be a word, not a list or a mapping")
            if key == "<<":
                merged += value if isinstance(value, list) else [value]
                if not all(isinstance(other, dict) for other in merged):
                    raise Unreadable(line, "`<<` takes keys and values, or a list of those")
            elif str(key).casefold() in first:
                self.tree.slips.append(
                    (line, f"'{key}' is already given on line {first[str(key).casefold()]}")
                )
            else:
                mapping[key], lines[key], first[str(key).casefold()] = value, line, line
        given = set(map(folded, mapping)) if merged else set()
        for other in merged:
            for key in [key for key in other if folded(key) not in given]:
                mapping[key], lines[key] = other[key], self.tree.lines[id(other)][key]
                given.add(folded(key))
        self.tree.lines[id(mapping)] = lines
        return mapping


def _pairs(items: list[_Item], flow: bool) -> list[tuple[Any, Any, int]]:
    """Keys, values and lines. In braces, YAML finds a key with no value in `for: 1,5s` and `at:10s`."""
    pairs: list[tuple[Any, Any, int]] = []
    for n in range(0, len(items), 2):
        key, value = items[n : n + 2]
        lone = key.bare if flow and value.bare == "" else None
        # In 1,200,101 the middle part has already joined the first.
        previous = items[n - 2] if n and items[n - 1].bare == "" else items[n - 1]
        if lone and pairs and previous.runs_into(key):
            before = pairs[-1][1]
            pairs[-1] = (pairs[-1][0], f"{before},{lone}", pairs[-1][2])
        elif lone and ":" in lone:
            name, _, text = lone.partition(":")
            pairs.append((name, _plain(text), key.line))
        else:
            pairs.append((key.value, value.value, key.line))
    return pairs
