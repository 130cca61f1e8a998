"""A YAML or JSON file that can say on which line each of its values stands."""

import json
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, SequenceNode

from trunking.errors import BadInput
from trunking.files.problems import Place, Problem, explain
from trunking.files.text import read_text

M = TypeVar("M", bound=BaseModel)


class Document:
    def __init__(self, text: str, name: str) -> None:
        self.text, self.name = text, name
        self.data = self._parse()

    @classmethod
    def read(cls, path: Path) -> "Document":
        return cls(read_text(path), str(path))

    def _parse(self) -> Any:
        with suppress(ValueError):
            return json.loads(self.text)  # many times as fast, for the files that programs write
        try:
            return YAML(typ="safe", pure=True).load(self.text)
        except MarkedYAMLError as error:
            raise BadInput(f"{self.name}:{error.problem_mark.line + 1}: {error.problem}") from None
        except (YAMLError, ValueError) as error:
            raise BadInput(f"{self.name}: {error}") from None

    @cached_property
    def _root(self) -> Any:
        return YAML(typ="safe", pure=True).compose(self.text)

    def line(self, place: Place) -> int:
        """The line of the value at `place`, or of as much of the way there as exists."""
        node = marked = self._root
        for step in place:
            if isinstance(node, MappingNode):
                marked, node = next(
                    (pair for pair in node.value if pair[0].value == str(step)), (marked, node)
                )
            elif isinstance(node, SequenceNode) and isinstance(step, int) and step < len(node.value):
                marked = node = node.value[step]
        return int(marked.start_mark.line) + 1 if marked else 1

    def refuse(self, problems: Iterable[Problem]) -> None:
        """Raise `BadInput` with every problem, in the order of their lines, if there are any."""
        found = sorted((self.line(problem.place), str(problem)) for problem in problems)
        if found:
            raise BadInput(*(f"{self.name}:{line}: {text}" for line, text in found))

    def validate(self, model: type[M]) -> M:
        try:
            return model.model_validate(self.data)
        except ValidationError as error:
            self.refuse(explain(error, model))
            raise
