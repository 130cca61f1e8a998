"""The tables. A file's version is the number of steps that it has had, so a released step never changes."""

APPLICATION_ID = 0x5A435452  # "ZCTR"

# Times are Unix times. `fleetmap`, `value`, `keys`, `data` and `entry` are JSON.
MIGRATIONS: list[tuple[str, ...]] = [
    (
        "CREATE TABLE system (id INTEGER PRIMARY KEY CHECK (id = 1), fleetmap TEXT NOT NULL)",
        """CREATE TABLE provisioning (
            kind TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (kind, key))""",
        """CREATE TABLE audit (
            id INTEGER PRIMARY KEY, at REAL NOT NULL,
            who TEXT NOT NULL, action TEXT NOT NULL, keys TEXT NOT NULL)""",
        """CREATE TABLE call_log (
            id INTEGER PRIMARY KEY, at REAL NOT NULL, event TEXT NOT NULL, data TEXT NOT NULL)""",
        """CREATE TABLE dispatch_log (
            id INTEGER PRIMARY KEY, at REAL NOT NULL, event TEXT NOT NULL, data TEXT NOT NULL)""",
        "CREATE TABLE outages (number INTEGER PRIMARY KEY, entry TEXT NOT NULL)",
    ),
]
