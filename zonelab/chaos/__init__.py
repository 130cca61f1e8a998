"""The fault search: random actions and faults in virtual time, checked at every step."""
