description: A site loses its link, and grants calls for itself alone.
fleetmap: fleetmaps/two-sites.yaml
duration: 9s

steps:
  - {at: 2s, do: cut_link, site: NORTH}
  - {at: 8s, do: ptt, radio: ENGINE-1, for: 0.5s}

expect:
  - in_order:
      - {event: site_mode, site: NORTH, mode: site_trunking}
      - {event: call_granted, radio: ENGINE-1, sites: [NORTH]}
  - {event: heard, radio: ENGINE-2, count: 0}
