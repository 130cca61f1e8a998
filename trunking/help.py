"""How `--help` is laid out. Typer's own cuts summaries short, and names values by their Python types."""

import inspect
import re
from typing import Any

from typer.core import TyperCommand, TyperGroup

_TYPE = re.compile(r"<(.+)>")


class GroupHelp(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        rows = [(name, _summary(command.help or "")) for name, command in sorted(self.commands.items())]
        with formatter.section("Commands"):
            formatter.write_dl(rows)


class CommandHelp(TyperCommand):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = (each for each in self.params if each.param_type_name == "argument")
        return ["[OPTIONS]", *(_name(each) if each.required else f"[{_name(each)}]" for each in arguments)]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                if parameter.param_type_name == "argument":
                    sections["Arguments"].append((_name(parameter), _choices(record[0]) + record[1]))
                else:
                    sections["Options"].append((_with_plain_value(record[0], parameter), record[1]))
        for title, rows in sections.items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)


def _summary(help: str) -> str:
    return " ".join(inspect.cleandoc(help).split("\n\n")[0].split())


def _name(argument: Any) -> str:
    name: str = argument.metavar or argument.name.upper()
    return name.strip("[].") + ("" if argument.nargs == 1 else "...")


def _choices(heading: str) -> str:
    found = _TYPE.search(heading)
    return f"One of {found[1].replace('|', ', ')}. " if found and "|" in found[1] else ""


def _with_plain_value(flags: str, option: Any) -> str:
    def plain(found: re.Match[str]) -> str:
        if "|" in found[1]:
            return found[1]
        if found[1].startswith(("int", "float")):
            return "N"
        flag: str = max(option.opts, key=len)
        return "FILE" if "path" in found[1].lower() else flag.lstrip("-").upper()

    return _TYPE.sub(plain, flags)
