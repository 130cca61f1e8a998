system: {name: Two sites}
settings: {air: ideal, hang_time: 0s}

# They are too far apart to overlap. NORTH has one voice channel, so a second call there must queue.
sites:
  - {name: NORTH, id: 1, position: [48.5, -101.3], control: [851.0125, 851.5125], voice: [851.2625]}
  - {name: SOUTH, id: 2, position: [47.5, -101.3], control: [852.0125], voice: [852.2625, 852.5125]}

talkgroups:
  - {name: FIRE, id: 101, priority: 3, failsoft_channel: 1}
  - {name: ROADS, id: 102, priority: 6, failsoft_channel: 1}
  - {name: POLICE, id: 103, priority: 3, hang_time: 1.5s, start: fast}
  - {name: TRANSIT, id: 104, access: {sites: [SOUTH]}}

radios:
  - {alias: ENGINE-1, id: 1001, talkgroup: FIRE, near: NORTH}
  - {alias: ENGINE-2, id: 1002, talkgroup: FIRE, near: SOUTH}
  - {alias: PLOW-1, id: 2001, talkgroup: ROADS, near: NORTH}
  - {alias: PLOW-2, id: 2002, talkgroup: ROADS, near: NORTH}
  - {alias: CAR-1, id: 3001, talkgroup: POLICE, near: NORTH}
  - {alias: CAR-2, id: 3002, talkgroup: POLICE, near: SOUTH}
  - {alias: MINE, id: 9001, simulated: false}   # for your own radio
