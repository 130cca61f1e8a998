"""The pytest plugin. It loads in every test run, so it imports nothing more until a test asks for a lab."""

from __future__ import annotations

from collections.abc import AsyncIterator, Generator
from contextlib import AbstractAsyncContextManager, AsyncExitStack, asynccontextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from zonelab.lab.api import Lab
    from zonelab.lab.setup import SystemSource

_LABS = pytest.StashKey["list[Lab]"]()
_NEEDS_ASYNCIO = "zonelab's fixtures need pytest-asyncio: pip install pytest-asyncio"
_OPTIONS = ("seed", "ready", "tap", "yours")


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("zonelab").addoption(
        "--zonelab",
        default="virtual",
        metavar="WHERE",
        help="Where the `lab` fixture runs: virtual (the default), local, or the URL of a running lab.",
    )
    parser.addini("zonelab_system", "The system of the zonelab fixtures: a preset or a fleetmap file.")


def pytest_configure(config: pytest.Config) -> None:
    where = config.getoption("zonelab")
    if where not in ("virtual", "local") and ":" not in where:
        raise pytest.UsageError(f"--zonelab is virtual, local or a URL, not '{where}'")
    config.addinivalue_line("markers", f"zonelab(system, {', '.join(_OPTIONS)}): set up this test's lab")
    fixtures = _with_asyncio() if config.pluginmanager.hasplugin("asyncio") else _WithoutAsyncio()
    config.pluginmanager.register(fixtures, "zonelab-fixtures")


@pytest.fixture
def lab_system(request: pytest.FixtureRequest) -> SystemSource:
    """The system that `lab` and `live_lab` run. Override or parametrize it to give another."""
    for mark in request.node.iter_markers("zonelab"):
        if given := (mark.args[0] if mark.args else mark.kwargs.get("system")):
            return _beside(given, request.path.parent)
    config = request.config
    return _beside(config.getini("zonelab_system") or "classroom", config.rootpath)


def _beside(system: SystemSource, folder: Path) -> SystemSource:
    """A file is looked for beside whatever names it, wherever pytest is run from."""
    return folder / system if isinstance(system, str | Path) and (folder / system).is_file() else system


def _open(
    request: pytest.FixtureRequest, system: SystemSource, live: bool
) -> AbstractAsyncContextManager[Lab]:
    from zonelab.lab.api import Lab

    options: dict[str, Any] = {}
    for mark in reversed(list(request.node.iter_markers("zonelab"))):
        options |= {key: value for key, value in mark.kwargs.items() if key != "system"}
    if unknown := options.keys() - set(_OPTIONS):
        pytest.fail(f"the zonelab mark takes {', '.join(_OPTIONS)}, not {', '.join(unknown)}", pytrace=False)
    where = request.config.getoption("zonelab")
    if where == "virtual" and not live and "yours" not in options:
        return Lab.virtual(system, **options)
    if where in ("virtual", "local") or "yours" in options:  # a running lab has its own nodes already
        return Lab.local(system, **options)
    return Lab.connect(where, tap=options.get("tap", True))


@asynccontextmanager
async def _for_test(request: pytest.FixtureRequest, system: SystemSource, live: bool) -> AsyncIterator[Lab]:
    from trunking.errors import ZoneError

    async with AsyncExitStack() as stack:
        try:
            lab = await stack.enter_async_context(_open(request, system, live))
        except ZoneError as error:  # it says all, and a traceback would bury it
            raise pytest.fail.Exception(f"zonelab: {error}", pytrace=False) from None
        labs = request.node.stash.setdefault(_LABS, [])
        labs.append(lab)
        stack.callback(labs.remove, lab)
        yield lab


def _with_asyncio() -> object:
    import pytest_asyncio

    class Fixtures:
        @pytest_asyncio.fixture(loop_scope="function")
        async def lab(self, request: pytest.FixtureRequest, lab_system: SystemSource) -> AsyncIterator[Lab]:
            """A trunked system with its radios in service, in virtual time unless --zonelab is given."""
            async with _for_test(request, lab_system, live=False) as lab:
                yield lab

        @pytest_asyncio.fixture(loop_scope="function")
        async def live_lab(
            self, request: pytest.FixtureRequest, lab_system: SystemSource
        ) -> AsyncIterator[Lab]:
            """The same on real sockets, for a test that runs a program of its own."""
            async with _for_test(request, lab_system, live=True) as lab:
                yield lab

    return Fixtures()


class _WithoutAsyncio:
    @pytest.fixture
    def lab(self) -> None:
        pytest.fail(_NEEDS_ASYNCIO, pytrace=False)

    @pytest.fixture
    def live_lab(self) -> None:
        pytest.fail(_NEEDS_ASYNCIO, pytrace=False)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(
    item: pytest.Item, call: pytest.CallInfo[None]
) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    """A plain `assert` that fails gets the same account as an expectation does."""
    report = yield
    if report.failed and call.excinfo and call.excinfo.typename != "ExpectationFailed":
        report.sections += [("zonelab", lab.account()) for lab in item.stash.get(_LABS, [])]
    return report
