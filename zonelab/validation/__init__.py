"""Evidence that the emulator is right: against queueing theory, and one clock against the other."""
