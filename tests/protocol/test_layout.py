"""Every declared layout's fast form does what construct's plain form does."""

from importlib import import_module
from pkgutil import iter_modules

import pytest
from construct import SizeofError, Struct
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

import protocol
from protocol import air, osp
from protocol.layout import MalformedError, Message


def declared():
    modules = [import_module(f"protocol.{m.name}") for m in iter_modules(protocol.__path__) if not m.ispkg]
    classes = [item for module in modules for item in vars(module).values() if isinstance(item, type)]
    return list(dict.fromkeys(c for c in classes if issubclass(c, Message) and "LAYOUT" in vars(c)))


every_layout = pytest.mark.parametrize("cls", declared(), ids=lambda cls: cls.__name__)
repeatable = settings(derandomize=True, deadline=None, database=None, max_examples=15)


def values(span):
    if span.kind is bytes:
        return st.binary(min_size=span.width // 8, max_size=span.width // 8)
    return st.booleans() if span.kind is bool else st.integers(0, (1 << span.width) - 1)


def tails(layout):
    return st.binary(max_size=20 if layout.tail else 0)


def assert_reads_alike(layout, fixed, tail):
    plain = layout.plain.parse(fixed)
    expected = {span.name: plain[span.name] for span in layout.spans} | (
        {layout.tail: tail} if layout.tail else {}
    )
    assert layout.unpack(fixed + tail).fields() == expected
    assert layout.parse(fixed + tail) == layout.unpack(fixed + tail)


def test_layouts_are_found_in_every_module_that_declares_them():
    modules = {cls.__module__.removeprefix("protocol.") for cls in declared()}
    assert modules >= {
        "air",
        "block",
        "datagram",
        "explicit_grant",
        "isp",
        "link_control",
        "osp",
        "site_link",
    }


@every_layout
def test_a_layout_reads_and_writes_as_its_plain_form_does(cls):
    layout = cls.LAYOUT

    @repeatable
    @given(
        st.binary(min_size=layout.size, max_size=layout.size),
        st.fixed_dictionaries({span.name: values(span) for span in layout.spans}),
        tails(layout),
    )
    def both_ways(fixed, fields, tail):
        assert_reads_alike(layout, fixed, tail)
        message = cls(**fields, **({layout.tail: tail} if layout.tail else {}))
        assert layout.pack(message) == layout.build(message) == layout.plain.build(fields) + tail
        assert layout.unpack(layout.pack(message)) == message

    both_ways()


@every_layout
def test_each_bit_lands_in_the_same_field_as_in_the_plain_form(cls):
    for bit in range(cls.LAYOUT.size * 8):
        assert_reads_alike(cls.LAYOUT, (1 << bit).to_bytes(cls.LAYOUT.size), b"")


@every_layout
def test_a_value_that_does_not_fit_is_refused_by_name(cls):
    blank = cls.LAYOUT.unpack(bytes(cls.LAYOUT.size))
    for span in cls.LAYOUT.spans:
        size = span.width // 8
        for value in (bytes(size - 1), bytes(size + 1)) if span.kind is bytes else (-1, 1 << span.width):
            with pytest.raises(ValueError, match=f"^{span.name} "):
                cls.LAYOUT.pack(replace(blank, **{span.name: value}))


def test_bytes_of_the_wrong_length_are_malformed():
    for layout, size in ((osp.GroupGrant.LAYOUT, 7), (osp.GroupGrant.LAYOUT, 9), (air.Outbound.LAYOUT, 3)):
        with pytest.raises(MalformedError, match=f"bytes, not {size}"):
            layout.unpack(bytes(size))


def test_a_layout_is_a_construct_that_others_can_contain():
    pair = Struct("first" / osp.GroupGrant.LAYOUT, "second" / osp.GroupGrant.LAYOUT)
    grants = {"first": osp.GroupGrant(4, 1, 2, 3), "second": osp.GroupGrant(0x84, 5, 6, 7)}
    assert pair.sizeof() == 16
    assert pair.parse(pair.build(grants)) == grants


def test_a_layout_with_a_tail_has_no_fixed_size():
    with pytest.raises(SizeofError):
        air.Outbound.LAYOUT.sizeof()
