"""The records, in SQLite: provisioning, the call log, the audit trail and the outage log."""
