description: A radio leaves the system, then registers and affiliates again.
fleetmap: fleetmaps/two-sites.yaml
duration: 4s

steps:
  - {at: 2s, do: power_off, radio: ENGINE-1}
  - {at: 3s, do: power_on, radio: ENGINE-1}

expect:
  - in_order:
      - {event: deregistered, radio: ENGINE-1}
      - {event: registered, radio: ENGINE-1, site: NORTH}
      - {event: affiliated, radio: ENGINE-1, talkgroup: FIRE}
