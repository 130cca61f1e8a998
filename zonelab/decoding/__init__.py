"""Control channel messages, from what users paste to what they can read."""
