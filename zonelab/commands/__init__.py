"""One module for each `zonelab` command."""
