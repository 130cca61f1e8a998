"""What the checks of a fault search find."""

from trunking.events.base import Event


class RuleBroken(Event):
    """`check_rules` or `check_recovery` has found a fault. Each rule is reported once."""

    NOTABLE = True
    rule: str
    detail: str
