"""A site's Phase 1 signal, for files and sockets. It must never be radiated.

`transmitter` turns what a site says into the dibits of each carrier, `tuner` turns those into samples,
and `files` and `servers` deliver them. Only `vocoder.encode_wav` and the commands are for outside use.
"""
