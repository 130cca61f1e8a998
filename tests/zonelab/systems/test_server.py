import json

import aiohttp
import pytest
import pytest_asyncio
from jsonschema import Draft202012Validator

from trunking.actions import action_types
from zonelab import Lab
from zonelab.scenario.load import LIBRARY

pytestmark = pytest.mark.asyncio(loop_scope="module")


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def http():
    async with (
        Lab.local(LIBRARY / "fleetmaps/two-sites.yaml", tap=False) as lab,
        aiohttp.ClientSession(lab.url) as session,
    ):
        yield session


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def openapi(http):
    return await (await http.get("/openapi.json")).json()


@pytest.fixture
def call(http, openapi):
    """Makes a request, and checks it and its answer against the description."""

    def check(data, described):
        (content,) = described["content"].values()
        Draft202012Validator({**content["schema"], "components": openapi["components"]}).validate(data)

    async def call(method, path, body=None, status=200):
        operation = openapi["paths"][path][method]
        if body is not None:
            check(body, operation["requestBody"])
        response = await http.request(method, path, json=body)
        data = await response.json()
        assert response.status == status, data
        check(data, operation["responses"]["200" if status == 200 else "default"])
        return data

    return call


async def test_a_test_in_any_language_can_act_and_expect(call):
    t = (await call("post", "/actions/ptt", {"radio": "ENGINE-1", "for": "100ms"}))["t"]
    met = await call(
        "post", "/expect", {"event": "call_granted", "radio": "ENGINE-1", "between": [t, t + 60]}
    )
    assert met["events"][0]["sites"] == ["NORTH", "SOUTH"]
    story = [{"event": "call_granted"}, {"event": "call_ended"}]
    await call("post", "/expect", {"in_order": story, "between": [t, t + 60]})
    end = (await call("get", "/about"))["t"]
    failed = await call("post", "/expect", {"event": "heard", "radio": "CAR-1", "between": [t, end]}, 417)
    assert "expected at least 1, saw 0" in failed["error"] and "radio=ENGINE-2" in failed["nearest"][0]


async def test_what_has_just_happened_is_not_missed(call, http):
    since = (await call("post", "/drain"))["events"]
    channel = {"site": "SOUTH", "frequency": 852.5125}
    t = (await call("post", "/actions", {"do": "fail_channel", **channel}))["t"]
    end = (await call("get", "/about"))["t"]
    await call("post", "/expect", {"event": "channel_state", "count": 0, "between": [t, end]}, 417)
    await call("post", "/actions/restore_channel", channel)
    await call("post", "/drain")
    lines = await (await http.get(f"/events?since={since}&only=channel_state&follow=false")).text()
    assert [json.loads(line)["working"] for line in lines.splitlines()] == [False, True]


async def test_events_are_streamed_as_they_happen(call, http):
    async with http.get("/events?only=deregistered") as stream:
        await call("post", "/actions/power_off", {"radio": "PLOW-2"})
        assert json.loads(await stream.content.readline())["radio"] == 2002


async def test_the_description_has_every_action_and_no_loose_ends(call, openapi):
    assert {f"/actions/{do}" for do in action_types()} < openapi["paths"].keys()
    references = {part.split('"')[0] for part in json.dumps(openapi).split('"#/components/schemas/')[1:]}
    assert references <= openapi["components"]["schemas"].keys()
    assert "/metrics" not in openapi["paths"]
    for path in ("/healthz", "/state", "/fleetmap"):
        assert await call("get", path)


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "cause"),
    [
        ("post", "/actions", "{", 400, "the body is not JSON"),
        ("post", "/actions", "[]", 400, "an action needs `do`"),
        ("post", "/actions", '{"do": "ptt", "radio": "CAR-3"}', 400, "radio: there is no radio 'CAR-3'"),
        ("post", "/actions/ptt", "", 400, "radio: this is required"),
        ("post", "/actions/ptt", '{"do": "move"}', 400, "the keys of ptt"),
        ("post", "/actions/cut_lnk", "{}", 404, "did you mean 'cut_link'"),
        ("get", "/actions", "", 405, "/actions takes POST, not GET"),
        ("get", "/stat", "", 404, "did you mean '/state'"),
        ("get", "/events?only=herd", "", 400, "did you mean 'heard'"),
        ("post", "/expect", '{"event": "heard"}', 400, "give `between`"),
        ("post", "/expect", '{"event": "heard", "between": [0, "2d"]}', 400, "within 600 s"),
        ("post", "/expect", '{"message": "HELLO", "between": [0, 1]}', 400, "takes events"),
        ("post", "/expect", "7", 400, "expected keys and values"),
    ],
)
async def test_an_error_is_json_that_names_the_cause(http, method, path, body, status, cause):
    response = await http.request(method, path, data=body)
    assert response.status == status
    assert cause in (await response.json())["error"]
