"""Times and shares, to the precision that a reader can use."""


def time_text(seconds: float | None) -> str:
    if seconds is None:
        return "-"
    return (
        f"{seconds * 1000:.3g} ms"
        if 0 < seconds < 0.9995
        else f"{seconds:,.{2 if 0 < seconds < 100 else 0}f} s"
    )


def percent(share: float | None) -> str:
    if share is None:
        return "-"
    return f"{share:.{2 if 0 < share < 0.1 else 0 if share in (0, 1) else 1}%}"
