# A small system with one of everything, for the fault search.
version: 1
regions: {East: [Burleigh]}
agencies: [{name: Fire}, {name: Police}]
sites:
  - {name: A, id: 1, county: Ward, position: [47.0, -101], control: [851.0125, 851.0375], voice: [851.0375, 851.0625, 851.0875]}
  - {name: B, id: 2, county: McLean, position: [47.4, -101], control: [852.0125, 852.1125], voice: [852.0375, 852.0625]}
  - {name: C, id: 3, county: Sheridan, position: [47.9, -101], control: [853.0125], voice: [853.0375, 853.0625]}
  - {name: D, id: 4, county: Burleigh, position: [48.5, -101], control: [155.01], voice: [155.1, 155.25]}
talkgroups:
  - {name: FIRE, id: 101, priority: 3, owner: Fire, access: {service_area_plus: [Ward]}, failsoft_channel: 1}
  - {name: EMS, id: 102, priority: 3, critical_sites: [B], site_preferences: {A: preferred}, failsoft_channel: 1}
  - {name: LAW, id: 103, priority: 4, encrypted: true, access: {regional: [East]}, failsoft_channel: 2}
  - {name: ROADS, id: 104, priority: 6, requested_sites: [C], start: fast}
  - {name: ALL, id: 110, priority: 4, members: [FIRE, EMS]}
  - {name: URGENT, id: 111, priority: 2, members: [EMS, ROADS], multigroup: interrupt}
conventional: [{name: DIRECT, frequency: 851.5125}]
radios:
  - {alias: ENGINE-1, id: 1, agency: Fire, talkgroup: FIRE, near: A, data: true, scan: [ROADS]}
  - {alias: ENGINE-2, id: 2, agency: Fire, talkgroup: FIRE, near: B, critical: true}
  - {alias: MEDIC-3, id: 3, agency: Fire, talkgroup: EMS, near: B, sites: [A, B]}
  - {alias: PATROL-4, id: 4, agency: Police, talkgroup: LAW, near: D, priority: 2}
  - {alias: PLOW-5, id: 5, talkgroup: ROADS, near: C}
  - {alias: STOLEN-6, id: 6, talkgroup: ROADS, near: C, enabled: false}
consoles:
  - {name: DESK-1, id: 901, talkgroups: [FIRE, EMS]}
  - {name: DESK-2, id: 902, rank: 2}
