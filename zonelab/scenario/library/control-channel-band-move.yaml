description: The control channel moves from 800 to 700 MHz, where the offset differs.
fleetmap: fleetmaps/two-bands.yaml
duration: 5s

# Software that keeps the old band's offset or identifier sends its requests where nothing listens.
steps:
  - {at: 2s, do: fail_channel, site: NORTH, frequency: 851.0125}
  - {at: 4s, do: ptt, radio: ENGINE-1, for: 0.5s}

expect:
  - in_order:
      - {event: control_channel, site: NORTH, frequency: 770.10625}
      - {message: GRP_V_CH_GRANT, radio: ENGINE-1, frequency: 770.10625}
      - {event: heard, radio: ENGINE-2, talker: ENGINE-1}
