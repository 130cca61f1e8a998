description: Two calls queue for one channel, and the higher priority is called back first.
fleetmap: fleetmaps/two-sites.yaml
duration: 6s

steps:
  - {at: 2s, do: ptt, radio: CAR-1, for: 0.5s}
  - {at: 2.5s, do: ptt, radio: PLOW-1, for: 0.5s}
  - {at: 3s, do: ptt, radio: ENGINE-1, for: 0.5s}

expect:
  - in_order:
      - {event: call_queued, radio: PLOW-1}
      - {event: call_queued, radio: ENGINE-1}
      - {event: call_granted, radio: ENGINE-1}
      - {event: call_granted, radio: PLOW-1}
