"""A YAML or JSON file that can say on which line each of its values stands."""

import json
import sys
from collections.abc import Iterable
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from trunking.errors import BadInput
from trunking.files import limits
from trunking.files.problems import Place, Problem, explain, walk
from trunking.files.text import decode, read_bytes
from trunking.files.yaml_reader import Tree, Unreadable, read_yaml

M = TypeVar("M", bound=BaseModel)


class Document:
    def __init__(self, text: str, name: str) -> None:
        self.text, self.name = text, name
        self.slips: list[tuple[int, str]] = []
        """Repeated keys, with their lines. `refuse` reports them with the other problems."""
        try:
            # Many times as fast, for the files that programs write.
            self.data = _clean_json(text.replace("\xa0", " "))
        except (ValueError, RecursionError):
            try:
                self._tree = read_yaml(text)
            except Unreadable as error:
                raise BadInput(f"{name}:{error.line}: {error.cause}") from None
            self.data, self.slips = self._tree.data, self._tree.slips

    @classmethod
    def read(cls, path: Path) -> "Document":
        """Warns on standard error if the file's encoding had to be guessed."""
        text, guess = decode(read_bytes(path), str(path))
        if guess:
            _warn_once(f"{path}:{guess[0]}: {guess[1]}")
        return cls(text, str(path))

    @cached_property
    def _tree(self) -> Tree:
        try:
            return read_yaml(self.text)
        except Unreadable:  # a little of JSON is not YAML
            return Tree()

    def line(self, place: Place) -> int:
        """The line of the value at `place`, or of as much of the way there as exists."""
        steps = walk(self._tree.data, place)
        if not steps:
            return self._tree.line
        container, key = steps[-1]
        return int(self._tree.lines[id(container)][key])

    def refuse(self, problems: Iterable[Problem]) -> None:
        """Raise `BadInput` with every problem, in the order of their lines, if there are any."""
        found = sorted([*self.slips, *((self.line(problem.place), str(problem)) for problem in problems)])
        if found:
            raise BadInput(*(f"{self.name}:{line}: {text}" for line, text in found))

    def validate(self, model: type[M]) -> M:
        try:
            valid = model.model_validate(self.data)
        except ValidationError as error:
            self.refuse(explain(error, model))
            raise
        self.refuse([])
        return valid


@cache
def _warn_once(warning: str) -> None:
    print(f"warning: {warning}", file=sys.stderr)


def _clean_json(text: str) -> Any:
    """Raises ValueError for whatever the YAML reader should have the last word on."""
    data = json.loads(text, object_pairs_hook=_without_repeats)
    level = [data]
    for _ in range(limits.NESTING + 1):
        containers = [value for value in level if isinstance(value, dict | list)]
        if not containers:
            return data
        level = [item for each in containers for item in (each.values() if isinstance(each, dict) else each)]
    raise ValueError("too deep")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        raise ValueError("a key is repeated")
    return mapping
