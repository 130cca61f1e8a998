description: One talkgroup's channel goes to another at the moment that it is freed.
fleetmap: fleetmaps/two-sites.yaml
duration: 4.5s

# Software that lingers on a channel after a call files the second talkgroup's audio under the first.
steps:
  - {at: 2s, do: ptt, radio: PLOW-1, for: 1s}
  - {at: 2.5s, do: ptt, radio: ENGINE-1, for: 1s}

expect:
  - in_order:
      - {message: VOICE_END, talkgroup: ROADS, frequency: 851.2625}
      - {message: VOICE_START, talkgroup: FIRE, frequency: 851.2625, within: 0.3s}
  - {event: heard, radio: PLOW-2, talker: ENGINE-1, count: 0}
