"""The outage log, which is kept from what the lab sees."""
