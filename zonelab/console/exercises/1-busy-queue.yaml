version: 1
description: Get a busy at a full site, wait your turn, and take the callback.
fleetmap: classroom
duration: 5m

steps:
  - {at: 0s, do: move, radio: MEDIC-1, near: WEST}

exercise:
  title: Busy queue and callback
  briefing: >-
    You drive PLOW-1, on ROADS, near the WEST site. WEST has two voice channels, and police and fire are
    about to take both. You have a blocked road to report.
  tasks:
    - who: PLOW-1
      say: WEST is full. Press PTT, and listen.
      setup:
        - {at: 1s, do: ptt, radio: POLICE-1, for: 55s}
        - {at: 2s, do: ptt, radio: ENGINE-1, for: 55s}
      ready: {event: call_granted, radio: ENGINE-1}
      done: {event: call_queued, radio: PLOW-1}
      within: 35s
      answer: {at: 2s, do: ptt, radio: PLOW-1}
      why: The busy tone is not a refusal. The controller has your request, and has put it in the queue.

    - who: PLOW-1
      say: Let go of PTT, and do not key again. Wait for four short beeps.
      setup:
        - {at: 2s, do: ptt, radio: MEDIC-1, for: 3s}
        - {at: 6s, do: release_ptt, radio: POLICE-1}
      done: {event: tone, radio: PLOW-1, tone: callback}
      within: 20s
      answer: {at: 1s, do: release_ptt, radio: PLOW-1}
      why: MEDIC-1 asked after you and went first, because EMS has priority 3 and ROADS has 6.

    - who: PLOW-1
      say: That is the callback. Press PTT now, talk for five seconds, and let go.
      done: {event: talk_ended, radio: PLOW-1}
      lasting: 4s
      within: 30s
      answer: {at: 0.5s, do: ptt, radio: PLOW-1, for: 5s}
      why: A callback keys your radio for three seconds. If you do not take it up, the channel goes to the next.

  mistakes:
    - say: Keying again while in the queue
      when: {event: call_dequeued, radio: PLOW-1, reason: keyed_again}
      why: Each new key-up sends you to the back of your priority.

  debrief: >-
    Priority matters only when a site runs out of channels. On a busy, let go, wait for the callback, and
    talk at once.
