"""The commands of `zonectl`, one to a module."""
