"""Bit layouts: declared once with construct, read and written as one integer.

A message is a class whose fields each carry a construct. `Packed` turns those into shifts and masks,
which is many times as fast as construct's own bit-by-bit parser and gives the same result.
"""

from collections.abc import Callable
from dataclasses import dataclass
from struct import Struct
from typing import IO, Any, ClassVar, Generic, TypeVar, dataclass_transform

import msgspec
from construct import (
    BitsInteger,
    BitStruct,
    Bytes,
    Bytewise,
    Construct,
    Flag,
    GreedyBytes,
    Padding,
    SizeofError,
    stream_read,
)

T = TypeVar("T")


class MalformedError(ValueError):
    """Bytes from a peer that are not what they claim to be."""


@dataclass(frozen=True)
class _Field:
    wire: Construct
    skip: int = 0
    default: Any = msgspec.NODEFAULT


def bits(width: int, *, skip: int = 0, default: Any = msgspec.NODEFAULT) -> Any:
    """An unsigned field, after `skip` reserved bits."""
    return _Field(BitsInteger(width), skip, default)


def flag(*, skip: int = 0, default: Any = msgspec.NODEFAULT) -> Any:
    return _Field(Flag, skip, default)


def octets(count: int) -> Any:
    return _Field(Bytewise(Bytes(count)))


def rest(*, default: Any = msgspec.NODEFAULT) -> Any:
    """Every remaining byte. It must come last."""
    return _Field(GreedyBytes, 0, default)


@dataclass(frozen=True, slots=True)
class Span:
    """Where a field lies, in bits from the start of its message."""

    name: str
    offset: int
    width: int
    kind: type


class Packed(Construct, Generic[T]):  # type: ignore[misc]
    """The fast form of a `BitStruct`. `unpack` and `pack` are the same codec without the stream."""

    def __init__(self, plain: Construct, make: Callable[..., T], tail: str | None = None) -> None:
        super().__init__()
        self.plain = plain
        self.tail = tail
        self.size: int = plain.sizeof()
        self.spans = _spans(plain)
        self.words = _words(self.spans, self.size)
        self.unpack: Callable[[bytes], T] = self._compile("unpack", self._reader(), make=make)
        self.pack: Callable[[T], bytes] = self._compile("pack", self._writer(), overflow=self._overflow)

    def _shift(self, span: Span) -> int:
        return self.size * 8 - span.offset - span.width

    def _reader(self) -> str:
        values = []
        for span in self.spans:
            shift = f" >> {self._shift(span)}" if self._shift(span) else ""
            mask = f" & {(1 << span.width) - 1}" if span.offset else ""
            value = f"(n{shift}{mask})"
            forms = {int: value, bool: f"{value} == 1", bytes: f"{value}.to_bytes({span.width // 8})"}
            values.append(forms[span.kind])
        read = f"n = number({f'data[:{self.size}]' if self.tail else 'data'})"
        if self.words and self.tail:
            values = [f"v{index}" for index in range(len(self.spans))]
            read = f"{', '.join(values)}, = read_words(data)"
        elif self.words:
            read, values = "", ["*read_words(data)"]
        elif not self.spans:
            read = ""
        if self.tail:
            values.append(f"data[{self.size}:]")
        return (
            "def unpack(data):\n"
            f"    if len(data) {'<' if self.tail else '!='} {self.size}:\n"
            f"        raise Malformed(f'{{make.__name__}} takes {self.size} bytes, not {{len(data)}}')\n"
            f"    {read}\n"
            f"    return make({', '.join(values)})"
        )

    def _writer(self) -> str:
        tail = f" + m.{self.tail}" if self.tail else ""
        if self.tail and not self.size:
            return f"def pack(m): return m.{self.tail}"
        if self.words:
            # `struct` would pad or cut bytes of the wrong length.
            checks = [
                f"    if len(m.{span.name}) != {span.width // 8}: overflow(m)\n"
                for span in self.spans
                if span.kind is bytes
            ]
            return (
                f"def pack(m):\n{''.join(checks)}"
                f"    try: return write_words({', '.join(f'm.{span.name}' for span in self.spans)}){tail}\n"
                "    except Exception: overflow(m); raise"
            )
        reads, excess, parts = [], [], []
        for index, span in enumerate(self.spans):
            value = f"number(m.{span.name})" if span.kind is bytes else f"m.{span.name}"
            reads.append(f"    v{index} = {value}\n")
            wrong_length = f"len(m.{span.name}) != {span.width // 8}"
            excess.append(wrong_length if span.kind is bytes else f"v{index} >> {span.width}")
            parts.append(f"v{index} << {self._shift(span)}" if self._shift(span) else f"v{index}")
        return (
            f"def pack(m):\n{''.join(reads)}"
            f"    if {' or '.join(excess) or False}: overflow(m)\n"
            f"    return ({' | '.join(parts) or 0}).to_bytes({self.size}){tail}"
        )

    def _compile(self, name: str, source: str, **names: Any) -> Any:
        scope = {"number": int.from_bytes, "Malformed": MalformedError, **names}
        if self.words:
            scope |= {"read_words": self.words.unpack_from, "write_words": self.words.pack}
        exec(source, scope)
        return scope[name]

    def _overflow(self, message: T) -> None:
        for span in self.spans:
            value = getattr(message, span.name)
            if span.kind is bytes and len(value) * 8 != span.width:
                raise ValueError(f"{span.name} takes {span.width // 8} bytes, not {len(value)}")
            if span.kind is not bytes and value >> span.width:
                raise ValueError(f"{span.name} = {value!r} does not fit in {span.width} bits")

    def _parse(self, stream: IO[bytes], context: Any, path: str) -> T:
        return self.unpack(stream.read() if self.tail else stream_read(stream, self.size, path))

    def _build(self, obj: T, stream: IO[bytes], context: Any, path: str) -> T:
        stream.write(self.pack(obj))
        return obj

    def _sizeof(self, context: Any, path: str) -> int:
        if self.tail:
            raise SizeofError(f"{self.tail} has no fixed size", path=path)
        return self.size


def _spans(plain: Construct) -> list[Span]:
    spans, offset = [], 0
    for part in plain.subcon.subcons:
        width = part.sizeof()
        if part.name:
            kind = bool if part.subcon is Flag else int if isinstance(part.subcon, BitsInteger) else bytes
            spans.append(Span(part.name, offset, width, kind))
        offset += width
    return spans


def _words(spans: list[Span], size: int) -> Struct | None:
    """`struct` is faster still, for a layout of nothing but bytes and whole machine words."""
    numbers = {8: "B", 16: "H", 32: "I", 64: "Q"}
    codes = [f"{s.width // 8}s" if s.kind is bytes else numbers.get(s.width, "") for s in spans]
    words = Struct(">" + "".join(codes))
    return words if spans and words.size == size and all(codes) else None


class Message:
    """Anything with a declared layout."""

    __slots__ = ()
    __match_args__: ClassVar[tuple[str, ...]]  # the names of its fields
    LAYOUT: ClassVar[Packed[Any]]

    def fields(self) -> dict[str, Any]:
        names = [span.name for span in self.LAYOUT.spans] + ([self.LAYOUT.tail] if self.LAYOUT.tail else [])
        return {name: getattr(self, name) for name in names}


M = TypeVar("M", bound=Message)


def lay_out(cls: type[M], size: int | None = None) -> type[M]:
    """Give `cls` a `LAYOUT`, filled out to `size` bytes with reserved bits.

    It is remade as a msgspec struct, which is a dataclass that is quicker to make. Only its fields, bases
    and docstring are kept, so methods belong in a base class.
    """
    declared = {name: field for name, field in vars(cls).items() if isinstance(field, _Field)}
    cls = msgspec.defstruct(  # type: ignore[assignment]
        cls.__name__,
        [(name, Any, field.default) for name, field in declared.items()],
        bases=(*cls.__bases__, msgspec.Struct),
        module=cls.__module__,
        namespace={"__doc__": cls.__doc__},
        gc=False,
    )
    parts, tail = [], None
    for name, field in declared.items():
        if field.wire is GreedyBytes:
            tail = name
            break
        parts += [Padding(field.skip), name / field.wire] if field.skip else [name / field.wire]
    used = sum(part.sizeof() for part in parts)
    spare = size * 8 - used if size else -used % 8
    cls.LAYOUT = Packed(BitStruct(*parts, Padding(spare)), cls, tail)
    return cls


@dataclass_transform(field_specifiers=(bits, flag, octets, rest))
def layout(cls: type[M]) -> type[M]:
    return lay_out(cls)
