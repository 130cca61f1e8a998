"""The Python API: one set of calls for virtual time, local processes, and a lab that is already running."""
