"""Runs whole systems."""
