description: A radio selects a talkgroup that is not allowed at its site.
fleetmap: fleetmaps/two-sites.yaml
duration: 3s

steps:
  - {at: 2s, do: select, radio: PLOW-1, talkgroup: TRANSIT}

expect:
  - {event: affiliation_denied, radio: PLOW-1, talkgroup: TRANSIT, site: NORTH}
  - {event: affiliated, talkgroup: TRANSIT, count: 0}
