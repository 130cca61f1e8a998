"""The checks of a fault search. They look inside every node, so they work only in virtual time."""

from typing import Literal

from trunking.actions.base import Action, Target


class CheckRules(Action):
    """From now on, give `rule_broken` if call processing ever breaks a standing rule. Virtual time only."""

    TARGET = Target.LAB
    do: Literal["check_rules"] = "check_rules"


class CheckRecovery(Action):
    """Give `rule_broken` unless the system is whole, idle and at one with its radios. Virtual time only."""

    TARGET = Target.LAB
    do: Literal["check_recovery"] = "check_recovery"
