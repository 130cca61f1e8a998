fleetmap:
  sites: [{name: NORTH, id: 1, position: [44, -104], control: 851.0125, voice: [851.2625]}]
  talkgroups: [{name: FIRE, id: 101}]
  radios: [{alias: E1, id: 1001, talkgroup: FIRE}]
seed: 7
start: 2026-03-02 07:30
duration: 1m30s
traffic: {radios: 10, calls_per_hour: 600, talk_time: 2s, sites: [NORTH]}
steps:
  - {at: 1s, do: ptt, radio: E1, for: 1s, imbe: 040CFD7BFB7DF27B3D9E44}
  - {at: 2s, do: fail_channel, site: NORTH, frequency: 851.2625}
  - {at: 3s, do: corrupt, message: GRP_V_CH_GRANT, set: {channel: 1}, count: all}
expect:
  - {event: call_granted, radio: E1, at_least: 1, between: [0s, 9s]}
  - {message: GRP_V_CH_GRANT, group_address: 101, at_most: 9}
