description: A second radio answers within hang time, so one call has two talkers.
fleetmap: fleetmaps/two-sites.yaml
duration: 6.5s

# Software that takes each grant for a new call counts two. Software that ignores a grant for a channel that it
# is already on gives the reply to the wrong talker.
steps:
  - {at: 2s, do: ptt, radio: CAR-1, for: 0.5s}
  - {at: 3.2s, do: ptt, radio: CAR-2, for: 0.5s}

expect:
  - in_order:
      - {message: VOICE_END, site: NORTH, radio: CAR-1, direction: outbound}
      - {message: LC_CALL_TERM, count: 0}
      - {message: VOICE_START, site: NORTH, radio: CAR-2, frequency: 851.2625}
  - {event: call_granted, talkgroup: POLICE, count: 2}
  - {event: call_ended, talkgroup: POLICE, count: 1}
