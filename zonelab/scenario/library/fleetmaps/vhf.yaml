system: {name: VHF}
settings: {air: ideal, hang_time: 0s}

band_plan:
  - {id: 1, base: 150.0, spacing_khz: 2.5, offset_mhz: 5}
  - {id: 2, base: 157.0, spacing_khz: 7.5, offset_mhz: 0}

# The uplink is not at the band's offset, and only identifier 2 can name it.
sites:
  - {name: NORTH, id: 1, control: [154.1], voice: [{downlink: 154.43, uplink: 161.5}]}

talkgroups:
  - {name: FIRE, id: 101}

radios:
  - {alias: ENGINE-1, id: 1001, talkgroup: FIRE, near: NORTH}
  - {alias: ENGINE-2, id: 1002, talkgroup: FIRE, near: NORTH}
  - {alias: MINE, id: 9001, simulated: false}   # for your own radio
