"""The zone controller."""
