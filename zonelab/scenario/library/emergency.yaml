description: An emergency alarm, then an emergency call.
fleetmap: fleetmaps/two-sites.yaml
duration: 4s

steps:
  - {at: 2s, do: emergency, radio: ENGINE-1}
  - {at: 2.5s, do: ptt, radio: ENGINE-1, for: 1s}

expect:
  - in_order:
      - {event: emergency_alarm, radio: ENGINE-1, talkgroup: FIRE}
      - {event: call_granted, radio: ENGINE-1, emergency: true}
      - {event: heard, radio: ENGINE-2, emergency: true}
