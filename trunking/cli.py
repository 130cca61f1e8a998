"""What the four programs' command lines share."""

import pkgutil
import sys
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Annotated, Any

import typer

from trunking.errors import exit_on_error

SystemArgument = Annotated[str, typer.Argument(metavar="SYSTEM", help="A fleetmap file, or a preset's name.")]


def duration(text: str) -> float:
    from trunking.schema import seconds

    try:
        return seconds(text)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None


def duration_option(help: str, *flags: str) -> Any:
    return typer.Option(*flags, parser=duration, metavar="DURATION", help=help)


def program(help: str | None = None) -> typer.Typer:
    return typer.Typer(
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
    with exit_on_error():
        app()


def run_commands(package: ModuleType, help: str) -> None:
    """Run a program whose commands are the modules of `package`.

    Each has a function `command`, or a Typer `app` of subcommands. Only the one asked for is imported.
    """
    app = program(help)
    app.callback()(lambda: None)  # keeps it a group when one command is loaded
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
