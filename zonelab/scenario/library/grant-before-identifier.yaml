description: A grant uses a band identifier that is announced only a second later.
fleetmap: fleetmaps/two-sites.yaml
duration: 6s

# Channel 7-40 is NORTH's voice channel under another name. Software that guesses at an unknown identifier
# tunes to the wrong place, and software that gives up on the talkgroup misses the rest of the call.
steps:
  - {at: 1.5s, do: corrupt, site: NORTH, message: GRP_V_CH_GRANT, set: {channel: 0x7028}}
  - at: 1.5s
    do: corrupt
    site: NORTH
    message: GRP_V_CH_GRANT_UPDT
    set: {channel_a: 0x7028, channel_b: 0x7028}
    count: all
  - {at: 2s, do: ptt, radio: ENGINE-2, for: 3s}
  - at: 3s
    do: inject
    site: NORTH
    message: IDEN_UP   # 851.0125 MHz, in steps of 6.25 kHz, with the uplink 45 MHz below
    fields: {identifier: 7, bandwidth: 100, offset: 180, spacing: 50, base_frequency: 170202500}
  - {at: 5.5s, do: clear_faults, site: NORTH}

expect:
  - in_order:
      - {message: GRP_V_CH_GRANT, site: NORTH, channel: 0x7028}
      - {message: IDEN_UP, site: NORTH, identifier: 7}
      - {message: GRP_V_CH_GRANT_UPDT, site: NORTH, channel_a: 0x7028}
  - {message: IDEN_UP, identifier: 7, between: [0s, 2.9s], count: 0}
  - {event: heard, radio: ENGINE-1, talker: ENGINE-2}
