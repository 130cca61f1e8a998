"""The repeater site."""
