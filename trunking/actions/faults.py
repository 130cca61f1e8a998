"""Failures and their repairs."""

from typing import Literal

from pydantic import Field

from trunking.actions.base import Action, SiteRef, Target
from trunking.schema import Duration, Megahertz, Share

# Inbound is from radio to site to controller.
Direction = Literal["both", "inbound", "outbound"]


class SiteAction(Action):
    TARGET = Target.SITES
    site: SiteRef


class AnySiteAction(Action):
    """Without a site, it is for every site."""

    TARGET = Target.SITES
    site: SiteRef | None = None


class CutLink(SiteAction):
    """Cut a site's link to the controller, both ways or one."""

    do: Literal["cut_link"] = "cut_link"
    direction: Direction = "both"


class RestoreLink(SiteAction):
    """Repair a cut link."""

    do: Literal["restore_link"] = "restore_link"


class Failsoft(SiteAction):
    """Fail a site's own controller: trunking stops, and each channel is a plain repeater."""

    do: Literal["failsoft"] = "failsoft"


class FailSite(SiteAction):
    """Take a site off the air."""

    do: Literal["fail_site"] = "fail_site"


class RestoreSite(SiteAction):
    """Undo `failsoft` or `fail_site`."""

    do: Literal["restore_site"] = "restore_site"


class FailChannel(SiteAction):
    """Fail a voice or control channel."""

    do: Literal["fail_channel"] = "fail_channel"
    frequency: Megahertz


class RestoreChannel(SiteAction):
    """Repair a channel."""

    do: Literal["restore_channel"] = "restore_channel"
    frequency: Megahertz


class Impair(AnySiteAction):
    """Spoil the datagrams on a site's link or air path. With no figures, it makes the path clean again."""

    do: Literal["impair"] = "impair"
    path: Literal["both", "link", "air"] = "both"
    direction: Direction = "both"
    loss: Share = 0
    delay: Duration = 0
    jitter: Duration = 0
    """Up to this much more delay. Jitter alone keeps datagrams in order."""
    repeat: Share = 0
    reorder: Share = 0
    """The share that is held back for up to 0.2 s, while later ones pass."""


class Tap(AnySiteAction):
    """Give a `datagram` event for all that a site sends and receives."""

    do: Literal["tap"] = "tap"
    on: bool = True
    name: str = Field("", max_length=100)
    """Whose tap it is. A site is tapped while any name is on."""
    earlier: bool = False
    """Answer with the site's datagrams so far, up to 1,000, if it started in the last 30 s."""


class FailController(Action):
    """Stop the zone controller."""

    TARGET = Target.CONTROLLER
    do: Literal["fail_controller"] = "fail_controller"


class RestoreController(Action):
    """Start the zone controller again, knowing only what it stored."""

    TARGET = Target.CONTROLLER
    do: Literal["restore_controller"] = "restore_controller"
