"""A site's Phase 1 signal, for files and sockets. It must never be radiated.

`listener` hears a site, `transmitter` turns what it says into the dibits of each carrier, `tuner` turns
those into samples, and `recording` and `servers` deliver them. Only the commands are public.
"""
