system: {name: Two bands}
settings: {air: ideal, hang_time: 0s}

band_plan:
  - {id: 0, base: 851.00625, offset_mhz: -45}
  - {id: 1, base: 762.00625, offset_mhz: 30}

sites:
  - {name: NORTH, id: 1, control: [851.0125, 770.10625], voice: [851.2625, 770.35625]}

talkgroups:
  - {name: FIRE, id: 101}

radios:
  - {alias: ENGINE-1, id: 1001, talkgroup: FIRE, near: NORTH}
  - {alias: ENGINE-2, id: 1002, talkgroup: FIRE, near: NORTH}
  - {alias: MINE, id: 9001, simulated: false}   # for your own radio
