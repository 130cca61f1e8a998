"""Offering random calls to a system, in real or virtual time, and measuring what becomes of them."""
