version: 1
system: {name: River, wacn: 0xBEE00, system_id: 0x3A1, nac: 0x293, time_zone: UTC, note: Made up}
settings: {hang_time: 1.5s, grants: auto, simulated_ids: [14000000, 14000099]}
band_plan:
  - {id: 0, base: 851.00625, spacing_khz: 6.25, offset_mhz: -45}
  - {id: 1, base: 150, spacing_khz: 2.5, offset_mhz: 4.6}
regions: {North: [River, Lake]}
agencies: [{name: Fire}, {name: Roads, suspended: true}]
sites:
  - &ridge {name: RIDGE, id: 1, county: River, position: [44.0, -104.0], range_km: 30, control: 851.0125, voice: [851.2625]}
  - {<<: *ridge, name: TOWN, rfss: 2, neighbours: [RIDGE], control: [154.1], voice: [{downlink: 154.28, uplink: 158.91}]}
talkgroups:
  - {name: FIRE, id: 101, priority: 3, owner: Fire, access: {service_area_plus: [River]}, failsoft_channel: 1}
  - {name: ROADS, id: 102, access: {regional: North}, site_preferences: {TOWN: preferred}, home: Lake, traffic: 0.5}
  - {name: ALL, id: 103, members: [FIRE, 102], requested_sites: [2-1], hang_time: 2 min}
conventional: [{name: MARC, frequency: 155.475, repeater: {near: TOWN, range_km: 30}}]
zones: [{name: MAIN, channels: [FIRE, MARC]}]
radios:
  - {alias: E1, id: 1001, agency: Fire, zones: MAIN, position: "44.1, -104", scan: [ROADS]}
  - {alias: STN, id: 1002, kind: control_station, talkgroup: FIRE, near: RIDGE, sites: [RIDGE]}
consoles: [{name: DESK, id: 9001, talkgroups: [FIRE, MARC], backup: E1, control_stations: [STN]}]
dispatch:
  marker_period: 10s
  drills: [{times: {day: Tuesday, at: "10:00"}, for: 15m, sites: [RIDGE]}]
  statuses: {1: in_service}
  recorders: [{name: MAIN, talkgroups: [FIRE]}]
  departments: [{name: City, talkgroup: FIRE, units: [E1], tactical: [MARC], stations: [{name: One, radio: STN}]}]
