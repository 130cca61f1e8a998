"""Packet captures: writing them, reading them, and the dissector that shows them in Wireshark."""
