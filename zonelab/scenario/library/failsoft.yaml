description: A site stops trunking, and two talkgroups share one repeater.
fleetmap: fleetmaps/two-sites.yaml
duration: 5s

steps:
  - {at: 2s, do: failsoft, site: NORTH}
  - {at: 4s, do: ptt, radio: ENGINE-1, for: 0.5s}

expect:
  - in_order:
      - {event: site_mode, site: NORTH, mode: failsoft}
      - {event: display, radio: PLOW-1, text: FAILSOFT}
      - {event: heard, radio: PLOW-1, talker: ENGINE-1}
  - {event: call_granted, count: 0}
