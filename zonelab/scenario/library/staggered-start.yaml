description: One call starts at one site, and a second and a half later at another.
fleetmap: fleetmaps/two-sites.yaml
duration: 6s

# NORTH is busy, so the call starts without it. Software that matches sites' calls by their start keeps two.
steps:
  - {at: 2s, do: ptt, radio: PLOW-1, for: 2s}
  - {at: 2.5s, do: ptt, radio: CAR-2, for: 3s}

expect:
  - in_order:
      - {message: GRP_V_CH_GRANT, site: SOUTH, talkgroup: POLICE, between: [2.5s, 3.5s]}
      - {event: call_joined, site: NORTH, talkgroup: POLICE, between: [4s, 5s]}
      - {event: heard, radio: CAR-1, talker: CAR-2}
  - {event: call_granted, talkgroup: POLICE, count: 1}
