"""Simulated radios."""
