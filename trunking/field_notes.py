"""The string under each field of a model, which describes it in schemas and in the manual.

Pydantic can read these as it makes each class, but that is a fifth of the time that a node takes to start.
"""

import ast
import inspect
import sys
from functools import cache
from itertools import pairwise

from pydantic import BaseModel


def field_notes(model: type[BaseModel]) -> dict[str, str]:
    """By each field's key, as users write it."""
    notes: dict[str, str] = {}
    for owner in reversed(model.__mro__[: model.__mro__.index(BaseModel)]):
        source = vars(owner).get("KEYS_OF", owner)  # a class that was made from another's fields
        notes |= _notes_in(source.__module__).get(source.__name__, {})
    fields = model.model_fields.items()
    return {field.alias or name: notes[name] for name, field in fields if notes.get(name)}


@cache
def _notes_in(module: str) -> dict[str, dict[str, str]]:
    tree = ast.parse(inspect.getsource(sys.modules[module]))
    return {part.name: _notes_of(part) for part in tree.body if isinstance(part, ast.ClassDef)}


def _notes_of(model: ast.ClassDef) -> dict[str, str]:
    notes = {}
    for field, below in pairwise([*model.body, None]):
        match field, below:
            case ast.AnnAssign(target=ast.Name(name)), ast.Expr(ast.Constant(str(note))):
                notes[name] = inspect.cleandoc(note)
            case ast.AnnAssign(target=ast.Name(name)), _:
                notes[name] = ""  # a field that is declared again does not keep its note
    return notes
