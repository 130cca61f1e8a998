# One 800 MHz site, with implicit grants. Its channels fit one span.
version: 1
system: {name: Receiver test 800, wacn: 0xBEE00, system_id: 0x3A1, nac: 0x293}

sites:
  - name: HILL
    id: 1
    position: [48.2, -101.5]
    control: [851.0125]
    voice: [851.2625, 851.4125, 851.5625, 851.8125]

talkgroups:
  - {name: FIRE, id: 101}
  - {name: EMS, id: 102}
  - {name: POLICE, id: 103}
  - {name: ROADS, id: 104}
  - {name: BUSES, id: 105}

radios:
  - {alias: ENGINE-1, id: 1001, talkgroup: FIRE, near: HILL}
  - {alias: ENGINE-2, id: 1002, talkgroup: FIRE, near: HILL}
  - {alias: MEDIC-1, id: 2001, talkgroup: EMS, near: HILL}
  - {alias: MEDIC-2, id: 2002, talkgroup: EMS, near: HILL}
  - {alias: CAR-1, id: 3001, talkgroup: POLICE, near: HILL}
  - {alias: CAR-2, id: 3002, talkgroup: POLICE, near: HILL}
  - {alias: PLOW-1, id: 4001, talkgroup: ROADS, near: HILL}
  - {alias: PLOW-2, id: 4002, talkgroup: ROADS, near: HILL}
  - {alias: BUS-1, id: 5001, talkgroup: BUSES, near: HILL}
  - {alias: BUS-2, id: 5002, talkgroup: BUSES, near: HILL}
