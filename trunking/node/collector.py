import gc


def tune_collector() -> None:
    """A full collection walks every radio, which at 100,000 of them shows as a stall in the latency."""
    gc.freeze()
    gc.set_threshold(10_000, 20, 1000)
