"""docker-compose.yml, as far as it can be run with no Docker engine."""

import json
import subprocess
import time
from contextlib import suppress
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from ruamel.yaml import YAML

from tests.compose.namespaces import Project, with_defaults
from tests.support import ROOT, need

COMPOSE = YAML(typ="safe").load(ROOT / "docker-compose.yml")
OURS = [name for name, service in COMPOSE["services"].items() if service["image"] == "zonectl:local"]
DASHBOARD = json.loads((ROOT / "deploy/grafana/dashboards/zonectl.json").read_text())
PATIENCE = 90


def test_compose_accepts_the_file():
    line = [need("docker-compose"), "--profile", "monitoring", "config", "--services"]
    done = subprocess.run(line, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert set(done.stdout.split()) == {*OURS, "prometheus", "grafana"}


def test_the_defaults_are_safe():
    services = COMPOSE["services"]
    published = [with_defaults(port) for service in services.values() for port in service.get("ports", ())]
    assert published
    assert all(port.startswith("127.0.0.1:") for port in published)
    variables = {name for service in services.values() for name in service.get("environment", ())}
    assert not {name for name in variables if name.endswith(("TOKEN", "KEY", "PASSWORD"))}
    assert [name for name in services if "links" in services[name]["networks"]] == [
        "controller",
        "west",
        "central",
        "east",
    ]
    assert "\nUSER 65534:65534\n" in (ROOT / "Dockerfile").read_text()


class Lab:
    def __init__(self, project):
        self.project = project

    def http(self, service, port, path, body=None):
        token = (self.project.folder / "token/secret").read_text().strip()
        url = f"http://{self.project.addresses[service, 'management']}:{port}{path}"
        request = Request(url, body and json.dumps(body).encode(), {"Authorization": f"Bearer {token}"})

        def fetch():
            with build_opener(ProxyHandler({})).open(request, timeout=20) as response:
                return json.load(response)

        return self.project.from_outside(fetch)

    def do(self, do, **keys):
        self.http("console", 7300, "/actions", {"do": do, **keys})

    def state(self):
        return self.http("console", 7300, "/state")

    def modes(self):
        return [site["mode"] for site in self.state()["sites"]]

    def query(self, expression):
        found = self.http("prometheus", 9090, "/api/v1/query?" + urlencode({"query": expression}))
        return [series["value"][1] for series in found["data"]["result"] if series["value"][1] != "NaN"]

    def until(self, look, wanted=True):
        """Health and scrapes can only be polled."""
        deadline, seen = time.monotonic() + PATIENCE, None
        while time.monotonic() < deadline:
            with suppress(OSError):
                if (seen := look()) == wanted:
                    return
            time.sleep(0.25)
        pytest.fail(f"wanted {wanted}, and last saw {seen}\n{self.project.logs()}")


@pytest.mark.timeout(400)
def test_the_services_run_fail_and_find_each_other_again(installed, tmp_path):
    prometheus = need("prometheus")
    with Project(COMPOSE, installed, tmp_path) as project:
        lab = Lab(project)
        for name in reversed(OURS):  # the worst order
            project.start(name)
        project.start("prometheus", [prometheus, f"--storage.tsdb.path={tmp_path / 'tsdb'}"])
        lab.until(lab.modes, ["wide_area"] * 3)
        assert all(map(project.healthy, OURS))
        links = project.exec("console", "zonelab", "links").stdout
        assert "http://localhost:7300/" in links
        lab.until(lambda: lab.query('sum(up{job="zonectl"})'), ["5"])

        lab.do("traffic", calls_per_hour=30_000, talk_time=2)
        lab.until(lambda: all(lab.query(f"zonectl_calls_{what}_total") for what in ("queued", "denied")))
        lab.do("traffic", calls_per_hour=3000, talk_time=1)
        queries = [target["expr"] for panel in DASHBOARD["panels"] for target in panel["targets"]]
        lab.until(lambda: [query for query in queries if not lab.query(query)], [])

        project.disconnect("west", "links")
        lab.until(lab.modes, ["site_trunking", "wide_area", "wide_area"])
        project.connect("west", "links")
        assert project.stop("controller") == 0
        assert not project.healthy("controller")
        lab.until(lab.modes, ["site_trunking"] * 3)
        assert project.stop("east") == 0
        lab.until(lab.modes, ["site_trunking", "site_trunking", "off"])

        project.start("controller")
        project.start("east")
        lab.until(lab.modes, ["wide_area"] * 3)
        lab.until(lambda: lab.state()["sites"][2]["radios"] > 0)
        lab.until(lambda: any(len(call["channels"]) > 1 for call in lab.state()["controller"]["calls"]))
        assert project.exec("controller", "zonectl", "status").returncode == 0

    assert (tmp_path / "records/lab.db").stat().st_size
    logs = project.logs()
    assert "Traceback" not in logs
    for secret in [*(path.read_text().strip() for path in tmp_path.glob("*/secret")), links.split()[-1]]:
        assert secret not in logs
