"""What all actions share, and the references that they make to a fleetmap."""

from collections.abc import Callable
from enum import Enum
from typing import Annotated, ClassVar

from pydantic import AfterValidator, ValidationInfo

from trunking.fleetmap.plan import Names
from trunking.schema import Model, OneOrMore, Ref


class Target(Enum):
    """The kind of node that carries an action out."""

    CONTROLLER = "controller"
    SITES = "sites"
    RADIOS = "radios"
    LAB = "lab"


class Action(Model):
    TARGET: ClassVar[Target]
    do: str


def resolved(find: Callable[[Names, int | str], int | str]) -> AfterValidator:
    """Checks a reference and puts it in standard form, when `Names` is given as the validation context."""

    def resolve(ref: int | str, info: ValidationInfo) -> int | str:
        return find(info.context, ref) if isinstance(info.context, Names) else ref

    return AfterValidator(resolve)


RadioRef = Annotated[Ref, resolved(Names.radio)]
TalkgroupRef = Annotated[Ref, resolved(Names.talkgroup)]
SiteRef = Annotated[Ref, resolved(lambda names, ref: names.sites[ref])]
TalkgroupRefs = Annotated[list[TalkgroupRef], OneOrMore]
SiteRefs = Annotated[list[SiteRef], OneOrMore]
