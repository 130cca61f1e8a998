description: A grant names its downlink with one band identifier and its uplink with another.
fleetmap: fleetmaps/vhf.yaml
duration: 4s

# Software that reads both halves with one identifier, or adds the band's offset, transmits on the wrong uplink.
steps:
  - {at: 2s, do: ptt, radio: ENGINE-1, for: 1s}

expect:
  - in_order:
      - {message: GRP_V_CH_GRANT_EXP, radio: ENGINE-1, tx_channel: 0x16EC, rx_channel: 0x2258}
      - {message: VOICE_START, direction: inbound, frequency: 161.5}
      - {message: VOICE_START, direction: outbound, frequency: 154.43}
      - {event: heard, radio: ENGINE-2, talker: ENGINE-1}
