description: A call's end is never sent, and its channel just goes quiet.
fleetmap: fleetmaps/two-sites.yaml
duration: 10s

# Software that waits for a terminator stays on the dead channel, and misses the next call.
steps:
  - {at: 1.5s, do: drop, site: NORTH, message: [VOICE_END, LC_CALL_TERM], direction: outbound, count: 2}
  - {at: 2s, do: ptt, radio: ENGINE-2, for: 0.5s}
  - {at: 9s, do: ptt, radio: ENGINE-2, for: 0.5s}

expect:
  - in_order:
      - {event: heard, radio: ENGINE-1, between: [2s, 3s]}
      - {message: VOICE_END, site: NORTH, count: 0}
      - {message: LC_CALL_TERM, site: NORTH, count: 0}
      - {event: muted, radio: ENGINE-1, between: [3s, 9s]}
      - {event: heard, radio: ENGINE-1, between: [9s, 10s]}
