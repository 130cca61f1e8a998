"""The node runtime: the core that does no I/O, and the shell that gives it sockets and a clock."""
