"""The console's system view of north-dakota with 20,000 radios, in headless Chromium with no GPU."""

import re
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks._figures import Figure, Options, run

OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
MOST_BUSY = 0.2
SLOW_FRAME_MS = 100

# The gaps between the frames that the browser draws, and the updates that the page shows, over some time.
WATCH = """(ms) => new Promise((resolve) => {
  const [gaps, end] = [[], performance.now() + ms];
  let [last, updates] = [performance.now(), 0];
  const figures = document.querySelector(".figures");
  new MutationObserver(() => updates++).observe(figures, {subtree: true, childList: true});
  (function frame(now) {
    gaps.push(now - last);
    last = now;
    now < end ? requestAnimationFrame(frame) : resolve({gaps: gaps.slice(1).sort((a, b) => a - b), updates});
  })(last);
})"""


@contextmanager
def lab(radios: int) -> Iterator[tuple[psutil.Process, str]]:
    """Once nearly all its radios are in service."""
    load = ["--radios", str(radios), "--calls-per-hour", str(1.5 * radios)]
    line = [sys.executable, "-m", "zonelab", "up", "north-dakota", *load, "--port", "0", "--duration", "10m"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as process:
        try:
            link = ""
            for text in process.stdout or ():
                link = text.split()[1] if text.startswith("Console:") else link
                if (found := re.search(r"(\d+) radios in service", text)) and int(found[1]) > 0.98 * radios:
                    break
            yield psutil.Process(process.pid), link
        finally:
            process.terminate()


def cpu_seconds(process: psutil.Process) -> float:
    return sum(sum(each.cpu_times()[:2]) for each in (process, *process.children()))


def figures_of(page: Page, process: psutil.Process, link: str, seconds: float) -> Iterator[Figure]:
    before = cpu_seconds(process)
    time.sleep(seconds)
    unwatched = (cpu_seconds(process) - before) / seconds
    page.goto(link)
    page.wait_for_selector(".site")
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def page_seconds() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return float(next(each["value"] for each in metrics if each["name"] == "TaskDuration"))

    before, page_before = cpu_seconds(process), page_seconds()
    seen = page.evaluate(WATCH, 1000 * seconds)
    busy, watched = (page_seconds() - page_before) / seconds, (cpu_seconds(process) - before) / seconds
    gaps = seen["gaps"]
    slow = gaps[int(0.99 * len(gaps))]
    yield Figure(
        "Console: the page's main thread",
        f"{busy:.0%} busy, at {seen['updates'] / seconds:.1f} updates/s",
        target=f"under {MOST_BUSY:.0%}",
        met=busy < MOST_BUSY,
    )
    yield Figure(
        "Console: frames drawn",
        f"{len(gaps) / seconds:.0f}/s, 99% within {slow:.0f} ms",
        target=f"99% within {SLOW_FRAME_MS} ms",
        met=slow <= SLOW_FRAME_MS,
    )
    yield Figure(
        "Console: all of the lab's processes", f"{watched:.0%} of a core", f"{unwatched:.0%} with no page"
    )


def measure(options: Options) -> Iterator[Figure]:
    chromium = shutil.which("chromium")
    if chromium is None:
        yield Figure("Console", "not measured: chromium is not installed")
        return
    with lab(2000 if options.quick else 20_000) as (process, link), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        yield from figures_of(page, process, link, 3 if options.quick else 15)


if __name__ == "__main__":
    run(measure)
