"""`zonelab up` as real processes, and pages of it in Chromium."""

import json
import os
import re
import subprocess
from urllib.request import Request, urlopen

import pytest

from tests.support import BIN, need
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from zonelab.console.roles import Keys

LAB_TOKEN = "the-token-of-a-shared-lab"
MARKUP = {"BUS-2": "<img src=x onerror=alert(1)>", "BUSES": "<b>BUS</b> &amp;", "Classroom": "</title><i>Lab"}
OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
PATIENCE = 45_000  # milliseconds; only a loaded machine needs them

# Notes the pitch of every oscillator that a page starts, and each tone that it names for a moment.
LISTEN = """
window.sounded = [];
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (when) {
  sounded.push(this.frequency.value);
  return start.call(this, when);
};
new MutationObserver((changes) => {
  const notes = document.documentElement.dataset;
  for (const { target, oldValue } of changes) notes.tones += ` ${oldValue} ${target.dataset.tone} `;
}).observe(document, { subtree: true, attributeFilter: ["data-tone"], attributeOldValue: true });
"""


class RunningLab:
    markup = MARKUP

    def __init__(self, browser, url, links):
        self.url = url
        # A window costs Chromium far more than a tab, and a page keeps its token in its own tab.
        self.desktop = browser.new_context(viewport={"width": 1366, "height": 768})
        self.phone = browser.new_context(
            viewport={"width": 390, "height": 760}, has_touch=True, is_mobile=True
        )
        for window in (self.desktop, self.phone):
            window.new_page()  # keeps it open between tests
        self.links = {"instructor": links.instructor, **links.trainees}
        self.pages, self.errors = [], []

    def request(self, path, body=None):
        request = Request(
            self.url + path, body and json.dumps(body).encode(), {"Authorization": f"Bearer {LAB_TOKEN}"}
        )
        with urlopen(request, timeout=30) as response:
            return json.load(response)

    def do(self, do, **keys):
        self.request("/actions", {"do": do, **keys})

    def blank(self, phone=False):
        page = (self.phone if phone else self.desktop).new_page()
        page.set_default_timeout(PATIENCE)
        page.add_init_script(LISTEN)
        page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        page.on("pageerror", lambda error: self.errors.append(error.stack))
        page.on("dialog", lambda dialog: self.errors.append("markup ran as script"))
        page.on("request", lambda sent: sent.url.startswith(self.url) or self.errors.append(sent.url))
        self.pages.append(page)
        return page

    def join(self, name, view=None, phone=False):
        page = self.blank(phone)
        page.goto(self.links[name])
        if view:
            page.get_by_role("link", name=view).click()
        return page


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    chromium = need("chromium")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE)
    fleetmap = load_fleetmap("classroom").model_dump(mode="json", exclude_unset=True)
    text = json.dumps(fleetmap | {"settings": {"air": "ideal", "hang_time": 0.3}})
    for name, markup in MARKUP.items():
        text = text.replace(json.dumps(name), json.dumps(markup))
    path = tmp_path_factory.mktemp("console") / "classroom.json"
    path.write_text(text)
    line = [BIN / "zonelab", "up", path, "--port", "0", "--calls-per-hour", "0", "--duration", "15m"]
    environment = os.environ | {"ZONECTL_TOKEN": LAB_TOKEN}
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
                url = next(filter(None, (re.match(r"Lab: (\S+)", text) for text in process.stdout)))[1]
                yield RunningLab(browser, url, Keys(Plan(load_fleetmap(path)), LAB_TOKEN).links(url))
        finally:
            process.terminate()


@pytest.fixture
def lab(running):
    """Fails its test if a page logs an error, or fetches anything from elsewhere."""
    yield running
    errors, running.errors = running.errors, []
    while running.pages:
        running.pages.pop().close()
    assert errors == []
