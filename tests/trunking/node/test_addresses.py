import pytest

from tests.rig import make_plan
from trunking.errors import BadInput
from trunking.node.addresses import endpoint, is_loopback, site_endpoints


@pytest.mark.parametrize(
    ("text", "expected"), [("west", ("west", 7)), (" west:9 ", ("west", 9)), (":9", ("127.0.0.1", 9))]
)
def test_an_address_has_defaults(text, expected):
    assert endpoint(text, 7) == expected


@pytest.mark.parametrize("text", ["west:", "west:0", "west:65536", "west:x", "::1", "http://west:9"])
def test_a_bad_address_is_named(text):
    with pytest.raises(BadInput, match="is not an address"):
        endpoint(text, 7)


def test_sites_count_on_from_the_first_unless_named():
    assert site_endpoints(make_plan(), "hill:100", []) == {"site:A": ("hill", 100), "site:B": ("hill", 101)}
    assert site_endpoints(make_plan(), "hill", ["b=vale"])["site:B"] == ("vale", 7501)
    with pytest.raises(BadInput, match="do not fit"):
        site_endpoints(make_plan(), ":65535", [])


def test_only_loopback_is_loopback():
    hosts = [
        "127.0.0.1",
        "127.8.0.1",
        "LocalHost",
        "::1",
        "0.0.0.0",
        "",
        "localhost.invalid",
        "127.0.0.1.invalid",
    ]
    assert [host for host in hosts if is_loopback(host)] == hosts[:4]
