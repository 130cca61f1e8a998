"""Scenarios: timed actions, and the events that they should cause."""
