"""Actions that go in the audit trail."""

from trunking.actions.base import Action
from trunking.schema import Name


class Attributed(Action):
    by: Name = "unnamed"
    """Who does it."""
