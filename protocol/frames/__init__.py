"""P25 Phase 1 air frames, with all their error coding.

`units` has the frames, `transmit.encode` turns one into dibits, and `receive.decode` finds them again.
"""
