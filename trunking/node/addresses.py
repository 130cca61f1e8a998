"""Hosts and ports, and the ones that nodes take unless told otherwise."""

import ipaddress
import socket

from trunking.errors import BadInput, CannotRun
from trunking.fleetmap.plan import Plan
from trunking.node.core import site_address

LOOPBACK = "127.0.0.1"
LAB_PORT = 7300
CONTROLLER_PORT = 7400
RADIOS_PORT = 7450
FIRST_SITE_PORT = 7500  # then one for each site, in the fleetmap's order
RECEIVE_BUFFER = 4 << 20

Endpoint = tuple[str, int]


def endpoint(text: str, default_port: int) -> Endpoint:
    """Read `HOST`, `HOST:PORT` or `:PORT`."""
    host, colon, port = text.strip().partition(":")
    if colon and not (port.isdecimal() and len(port) < 6 and 0 < int(port) < 65536):
        raise BadInput(f"'{text}' is not an address; write HOST or HOST:PORT, with IPv4 or a name")
    return host or LOOPBACK, int(port) if colon else default_port


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.casefold() == "localhost"


def bind(kind: socket.SocketKind, host: str, port: int, or_free: bool = False) -> socket.socket:
    """With `or_free`, any free port stands in for one that is taken."""
    sock = socket.socket(socket.AF_INET, kind)
    try:
        if kind == socket.SOCK_DGRAM:
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, RECEIVE_BUFFER)
            sock.bind((host, port))
        else:
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            sock.bind((host, port))
            sock.listen(128)
    except (OSError, OverflowError) as error:
        sock.close()
        if or_free and port:
            return bind(kind, host, 0)
        name, cause = "UDP" if kind == socket.SOCK_DGRAM else "TCP", getattr(error, "strerror", error)
        raise CannotRun(f"cannot listen on {name} port {port} of {host}: {cause}") from None
    sock.setblocking(False)
    return sock


def site_endpoints(plan: Plan, first: str, exceptions: list[str]) -> dict[str, Endpoint]:
    """Each site's address: counted on from the first's, or given as `NAME=HOST:PORT`."""
    host, port = endpoint(first, FIRST_SITE_PORT)
    found = {site_address(site.name): (host, port + site.index) for site in plan.sites}
    for text in exceptions:
        name, equals, address = text.rpartition("=")
        if not equals:
            raise BadInput(f"'{text}' should be NAME=HOST:PORT")
        site = plan.site(name.strip())
        found[site_address(site.name)] = endpoint(address, port + site.index)
    if any(number > 65535 for _, number in found.values()):
        raise BadInput(f"{len(plan.sites)} sites do not fit in the ports from {port} up")
    return found
