"""Whole systems to steer and watch: in virtual time, as local processes, or already running elsewhere."""
