"""Turning the files that users have into a fleetmap. `convert.import_files` is the way in."""
