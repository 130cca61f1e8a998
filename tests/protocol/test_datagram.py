import pytest

from protocol import air, datagram, site_link
from protocol.datagram import Plane
from protocol.layout import MalformedError

HEAD = datagram.envelope(Plane.DOWNLINK, 1, 7)


def test_the_envelope_and_a_record_keep_their_bytes():
    assert (HEAD + air.Beacon(0x293, 2, 851_012_500).encode()).hex() == "5a430102010704090293000232b96b9400"
    assert datagram.read_envelope(HEAD + b"more") == datagram.Envelope(0x5A43, 1, Plane.DOWNLINK, 1, 7)


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"GET / HTTP", "not a zonectl"), (b"ZC\x02\x01\x01\x01", "version 2"), (b"ZC", "not 2")],
)
def test_a_foreign_envelope_is_refused(data, cause):
    with pytest.raises(MalformedError, match=cause):
        datagram.read_envelope(data)


def test_every_kind_of_record_comes_back_from_one_datagram():
    records = [
        cls.LAYOUT.unpack(bytes(range(1, 1 + cls.LAYOUT.size + bool(cls.LAYOUT.tail))))
        for cls in datagram.RECORDS.values()
    ]
    assert {air.Voice, site_link.Assign} <= {type(record) for record in records}
    assert datagram.read_records(HEAD + b"".join(record.encode() for record in records)) == records


def test_a_record_from_a_later_release_is_passed_over():
    assert datagram.read_records(HEAD + b"\xff\x02ab" + air.Leave(1).encode()) == [None, air.Leave(1)]


def test_a_record_cut_short_is_malformed():
    record = air.Leave(1).encode()
    for size in range(1, len(record)):
        with pytest.raises(MalformedError, match="past the end"):
            datagram.read_records(HEAD + record[:size])


def test_a_record_holds_the_most_blocks_that_the_air_sends():
    record = air.Outbound(851_012_500, bytes(12 * air.MAX_BLOCKS))
    assert datagram.read_records(HEAD + record.encode()) == [record]


def test_records_are_bundled_in_order_into_datagrams_that_fit():
    records = [air.Outbound(n, bytes(n)).encode() for n in range(240)]
    runs = list(datagram.bundle(records))
    assert [record for run in runs for record in run] == records
    sizes = [len(HEAD + b"".join(run)) for run in runs]
    assert datagram.MAX_SIZE - 250 < min(sizes[:-1]) <= max(sizes) <= datagram.MAX_SIZE


def test_a_list_of_numbers_comes_back():
    assert site_link.unpack_numbers(site_link.pack_numbers([0, 0x1234, 0xFFFF])) == [0, 0x1234, 0xFFFF]
