description: A call is granted at both sites, is heard, and ends.
fleetmap: fleetmaps/two-sites.yaml
duration: 4s

steps:
  - {at: 2s, do: ptt, radio: ENGINE-1, for: 1s}

expect:
  - in_order:
      - {event: call_granted, radio: ENGINE-1, sites: [NORTH, SOUTH]}
      - {event: heard, radio: ENGINE-2, talker: ENGINE-1, within: 1s}
      - {event: call_ended, talkgroup: FIRE, within: 2s}
  - {event: heard, radio: PLOW-1, count: 0}
