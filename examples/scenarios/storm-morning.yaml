description: In the morning rush, a storm cuts one site off and later takes a channel from another.
fleetmap: classroom
start: 2026-03-02 07:30
duration: 5m
traffic: {radios: 40, calls_per_hour: 400, talk_time: 4s}

steps:
  - {at: 1m, do: cut_link, site: WEST}
  - {at: 1m30s, do: emergency, radio: POLICE-2}
  - {at: 2m, do: restore_link, site: WEST}
  - {at: 3m, do: fail_channel, site: CENTRAL, frequency: 852.2625}

expect:
  - in_order:
      - {event: site_mode, site: WEST, mode: site_trunking, between: [1m, 1m5s]}
      - {event: site_mode, site: WEST, mode: failsoft, count: 0}
      - {event: site_mode, site: WEST, mode: wide_area, between: [2m, 2m30s]}
  - {event: emergency_alarm, radio: POLICE-2, between: [1m30s, 1m35s]}
  - {event: call_granted, at_least: 15}
  - {message: VOICE_START, site: CENTRAL, frequency: 852.2625, between: [3m, 5m], count: 0}
