"""Who may use a management port."""

import hmac
from urllib.parse import urlsplit

from aiohttp import web

from trunking.node.addresses import is_loopback
from trunking.node.secrets import TOKEN, secret


def token_for(host: str) -> str:
    return secret(TOKEN, None if is_loopback(host) else host)


def presented_token(request: web.Request) -> str:
    scheme, _, value = request.headers.get("Authorization", "").partition(" ")
    return value.strip() if scheme.casefold() == "bearer" else request.query.get("token", "")


def same_secret(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), expected.encode())


def check_origin(request: web.Request, token: str) -> None:
    """Keeps out web pages from elsewhere: by their origin, and by the name that they reached us by."""
    try:
        origin, name = urlsplit(request.headers.get("Origin", "")), urlsplit(f"//{request.host}").hostname
    except ValueError:
        raise web.HTTPBadRequest(text="the Host or Origin header is malformed") from None
    if "Origin" in request.headers and origin.netloc != request.host:
        raise web.HTTPForbidden(text="requests from a page of another origin are refused")
    if not token and not is_loopback(name or ""):
        raise web.HTTPForbidden(text="without a token, the Host header must name loopback")


def check_token(request: web.Request, token: str) -> None:
    if token and not same_secret(presented_token(request), token):
        raise web.HTTPUnauthorized(text=f"send the header `Authorization: Bearer` with the value of {TOKEN}")
