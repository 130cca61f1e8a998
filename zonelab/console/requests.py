"""What a page may send. This is between the page and the lab that served it, and is not public."""

from typing import Annotated, Any

import msgspec

from trunking.errors import BadInput

Text = Annotated[str, msgspec.Meta(max_length=200)]


class Request(msgspec.Struct, tag_field="type", tag=str.lower):
    pass


class Join(Request):
    token: Text


class Look(Request):
    view: Text
    unit: int | None = None


class Filter(Request):
    topics: Annotated[list[Text], msgspec.Meta(max_length=20)]
    text: Text = ""


class Act(Request):
    action: Any


class Ladder(Request):
    radio: int
    talkgroup: int
    t: float | None = None


class Seen(Request):
    """The page is ready for another frame."""


class Holding(Request):
    """The key is still down."""


class Begin(Request):
    pass


class InstructorRequest(Request):
    pass


class Start(InstructorRequest):
    title: Text
    demonstration: bool = False


class End(InstructorRequest):
    pass


class Reset(InstructorRequest):
    pass


class Invite(InstructorRequest):
    unit: int
    base_url: Text


_decoder = msgspec.json.Decoder(
    Join | Look | Filter | Act | Ladder | Seen | Holding | Begin | Start | End | Reset | Invite
)


def read_request(data: str | bytes) -> Request:
    try:
        request: Request = _decoder.decode(data)
    except (msgspec.DecodeError, RecursionError, UnicodeError) as error:
        raise BadInput(f"the console cannot read that message: {error}") from None
    return request
