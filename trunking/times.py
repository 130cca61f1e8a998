"""Unix times as people read them, on the 24-hour clock."""

from datetime import UTC, datetime, tzinfo


def stamp(unix_time: float, zone: tzinfo = UTC) -> str:
    return datetime.fromtimestamp(round(unix_time, 3), zone).isoformat(timespec="seconds")
