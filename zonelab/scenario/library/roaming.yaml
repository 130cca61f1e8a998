description: A radio moves to another site, and its talkgroup's calls follow it.
fleetmap: fleetmaps/two-sites.yaml
duration: 6s

steps:
  - {at: 2s, do: move, radio: PLOW-2, near: SOUTH}
  - {at: 5s, do: ptt, radio: PLOW-1, for: 0.5s}

expect:
  - in_order:
      - {event: affiliated, radio: PLOW-2, site: SOUTH}
      - {event: call_granted, radio: PLOW-1, sites: [NORTH, SOUTH]}
      - {event: heard, radio: PLOW-2, talker: PLOW-1}
