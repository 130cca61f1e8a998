"""Putting another program's radio through a graded series of cases."""
