version: 1
description: Twenty calls one at a time, then twenty that overlap, for a receiver to follow.
fleetmap: vhf.yaml
duration: 160s

steps:
  - {at: 15s, do: ptt, radio: ENGINE-1, for: 2s}
  - {at: 20s, do: ptt, radio: MEDIC-1, for: 2s}
  - {at: 25s, do: ptt, radio: CAR-1, for: 2s}
  - {at: 30s, do: ptt, radio: PLOW-1, for: 2s}
  - {at: 35s, do: ptt, radio: BUS-1, for: 2s}
  - {at: 40s, do: ptt, radio: ENGINE-2, for: 2s}
  - {at: 45s, do: ptt, radio: MEDIC-2, for: 2s}
  - {at: 50s, do: ptt, radio: CAR-2, for: 2s}
  - {at: 55s, do: ptt, radio: PLOW-2, for: 2s}
  - {at: 60s, do: ptt, radio: BUS-2, for: 2s}
  - {at: 65s, do: ptt, radio: ENGINE-1, for: 2s}
  - {at: 70s, do: ptt, radio: MEDIC-1, for: 2s}
  - {at: 75s, do: ptt, radio: CAR-1, for: 2s}
  - {at: 80s, do: ptt, radio: PLOW-1, for: 2s}
  - {at: 85s, do: ptt, radio: BUS-1, for: 2s}
  - {at: 90s, do: ptt, radio: ENGINE-2, for: 2s}
  - {at: 95s, do: ptt, radio: MEDIC-2, for: 2s}
  - {at: 100s, do: ptt, radio: CAR-2, for: 2s}
  - {at: 105s, do: ptt, radio: PLOW-2, for: 2s}
  - {at: 110s, do: ptt, radio: BUS-2, for: 2s}

  - {at: 116s, do: ptt, radio: ENGINE-1, for: 4s}
  - {at: 117.75s, do: ptt, radio: MEDIC-1, for: 4s}
  - {at: 119.5s, do: ptt, radio: CAR-1, for: 4s}
  - {at: 121.25s, do: ptt, radio: PLOW-1, for: 4s}
  - {at: 123s, do: ptt, radio: BUS-1, for: 4s}
  - {at: 124.75s, do: ptt, radio: ENGINE-2, for: 4s}
  - {at: 126.5s, do: ptt, radio: MEDIC-2, for: 4s}
  - {at: 128.25s, do: ptt, radio: CAR-2, for: 4s}
  - {at: 130s, do: ptt, radio: PLOW-2, for: 4s}
  - {at: 131.75s, do: ptt, radio: BUS-2, for: 4s}
  - {at: 133.5s, do: ptt, radio: ENGINE-1, for: 4s}
  - {at: 135.25s, do: ptt, radio: MEDIC-1, for: 4s}
  - {at: 137s, do: ptt, radio: CAR-1, for: 4s}
  - {at: 138.75s, do: ptt, radio: PLOW-1, for: 4s}
  - {at: 140.5s, do: ptt, radio: BUS-1, for: 4s}
  - {at: 142.25s, do: ptt, radio: ENGINE-2, for: 4s}
  - {at: 144s, do: ptt, radio: MEDIC-2, for: 4s}
  - {at: 145.75s, do: ptt, radio: CAR-2, for: 4s}
  - {at: 147.5s, do: ptt, radio: PLOW-2, for: 4s}
  - {at: 149.25s, do: ptt, radio: BUS-2, for: 4s}

expect:
  - {event: call_granted, count: 40}
  - {event: call_queued, count: 0}
