description: A site dies, and none of its radios is ever heard to leave.
fleetmap: fleetmaps/two-sites.yaml
duration: 9s

# Software that waits for a deregistration shows ENGINE-1 at NORTH for ever, and PLOW-1 at two sites at once.
steps:
  - {at: 2s, do: fail_site, site: NORTH}
  - {at: 2.5s, do: move, radio: PLOW-1, near: SOUTH}
  - {at: 8s, do: ptt, radio: ENGINE-2, for: 0.5s}

expect:
  - {event: affiliated, radio: PLOW-1, site: SOUTH}
  - {message: U_DE_REG_ACK, count: 0}
  - {event: call_granted, radio: ENGINE-2, sites: [SOUTH]}
  - {event: heard, radio: ENGINE-1, count: 0}
