"""What the four programs' command lines share."""

import atexit
import gc
import os
import pkgutil
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Annotated, Any

import typer

from trunking.errors import exit_on_error
from trunking.help import CommandHelp, GroupHelp
from trunking.node.collector import tune_collector
from trunking.outputs import check_outputs

SystemArgument = Annotated[str, typer.Argument(metavar="SYSTEM", help="A fleetmap file, or a preset's name.")]

OUTPUT_OPTIONS = ("--events", "--pcap", "--junit")  # many commands have them, so they are checked here


def duration(text: str) -> float:
    from trunking.schema import seconds

    try:
        return seconds(text)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None


def duration_option(help: str, *flags: str) -> Any:
    return typer.Option(*flags, parser=duration, metavar="DURATION", help=help)


class _Command(CommandHelp):
    def invoke(self, ctx: Any) -> Any:
        with exit_on_error():  # or else Typer gives a closed pipe the status of a failed test
            self._check_files(ctx.params)
            return super().invoke(ctx)

    def _check_files(self, values: dict[str, Any]) -> None:
        outputs: dict[str, Path] = {}
        others: list[Path] = []
        for parameter in self.params:
            value, flag = values.get(parameter.name or ""), parameter.opts[0]
            if not value or parameter.metavar not in ("FILE", "SYSTEM", "SCENARIO..."):
                continue
            if flag in OUTPUT_OPTIONS:
                outputs[flag] = Path(value)
            else:
                others += map(Path, value if isinstance(value, list | tuple) else [value])
        check_outputs(outputs, others)


class _Group(GroupHelp):
    def invoke(self, ctx: Any) -> Any:
        with exit_on_error():  # a command may print as it reads its options
            return super().invoke(ctx)


class _Program(typer.Typer):
    def __call__(self, *arguments: Any, **settings: Any) -> Any:
        # A socket would take the number of a standard stream that is closed, and libuv aborts at that.
        for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
            if getattr(sys, name) is None:
                setattr(sys, name, Path(os.devnull).open(mode))  # noqa: SIM115
        atexit.register(gc.freeze)  # spares a last walk through every object
        return super().__call__(*arguments, **settings)

    def command(self, name: str | None = None, **settings: Any) -> Any:
        return super().command(name, cls=_Command, **settings)


def program(help: str | None = None) -> typer.Typer:
    return _Program(
        cls=_Group,
        help=help,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )


def run_command(command: Callable[..., None]) -> None:
    """Run a program that has no subcommands."""
    app = program()
    app.command(no_args_is_help=True)(command)
    app()


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"zonectl {version('zonectl')}")
        raise typer.Exit


def _common_options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """As a callback, it also keeps the program a group when only one command is loaded."""


def run_commands(package: ModuleType, help: str) -> None:
    """Run a program whose commands are the modules of `package`.

    Each has a function `command`, or a Typer `app` of subcommands. Only the one asked for is imported.
    """
    tune_collector()  # importing makes many objects and little garbage
    app = program(help)
    app.callback()(_common_options)
    names = [found.name for found in pkgutil.iter_modules(package.__path__) if not found.name.startswith("_")]
    modules = {name.rstrip("_").replace("_", "-"): name for name in names}
    with exit_on_error():
        for name in [name for name in sys.argv[1:2] if name in modules] or modules:
            module = import_module(f"{package.__name__}.{modules[name]}")
            if hasattr(module, "command"):
                app.command(name)(module.command)
            else:
                app.add_typer(module.app, name=name)
        app()
