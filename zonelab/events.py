"""The class of every event, for tests that want `Lab.expect` to be typed."""

# ruff: noqa: F403
from trunking.events.administration import *
from trunking.events.base import *
from trunking.events.calls import *
from trunking.events.checks import *
from trunking.events.dispatch import *
from trunking.events.messages import *
from trunking.events.outages import *
from trunking.events.radios import *
from trunking.events.sites import *
