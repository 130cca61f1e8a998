version: 1
description: See what staying on a home talkgroup costs the site that you visit, and those at home.
fleetmap: classroom
duration: 8m

exercise:
  title: Travelling on a home talkgroup
  briefing: >-
    You are POLICE-4, on POLICE TAC. All of that talkgroup's radios are at CENTRAL. You are about to drive
    to EAST, which has only two voice channels. Note which sites your calls take.
  tasks:
    - who: POLICE-4
      say: Make a short call on POLICE TAC before you leave.
      done: {event: call_ended, talkgroup: POLICE TAC, sites: [CENTRAL]}
      answer: {at: 2s, do: ptt, radio: POLICE-4, for: 2s}
      why: A call takes a channel only where its talkgroup has radios. This one took one, at CENTRAL.

    - who: POLICE-4
      say: You have reached EAST. Make the same call again.
      setup: {at: 0s, do: move, radio: POLICE-4, route: [EAST], speed_kmh: 15000}
      ready: {event: affiliated, radio: POLICE-4, site: EAST}
      done: {event: call_ended, talkgroup: POLICE TAC, sites: [CENTRAL, EAST]}
      answer: {at: 3s, do: ptt, radio: POLICE-4, for: 2s}
      why: Your talkgroup followed you. Every call on it now takes one of EAST's two channels as well.

    - who: POLICE-4
      say: EAST is full, and POLICE-5 has a busy at home because of you. Select MUTUAL AID.
      setup:
        - {at: 1s, do: ptt, radio: POLICE-3, for: 50s}
        - {at: 2s, do: ptt, radio: MEDIC-2, for: 50s}
        - {at: 4s, do: ptt, radio: POLICE-5, for: 3s}
      ready: {event: call_queued, radio: POLICE-5, busy_sites: [EAST]}
      done: {event: affiliated, radio: POLICE-4, talkgroup: MUTUAL AID}
      within: 40s
      answer: {at: 4s, do: select, radio: POLICE-4, talkgroup: MUTUAL AID}
      why: CENTRAL had a free channel all along. Once you left POLICE TAC, the call no longer needed EAST.

    - who: POLICE-4
      say: EAST has room again. Call on MUTUAL AID.
      setup:
        - {at: 4s, do: release_ptt, radio: POLICE-3}
        - {at: 4s, do: release_ptt, radio: MEDIC-2}
      ready: {event: call_ended, talkgroup: EMS}
      done: {event: call_granted, radio: POLICE-4, talkgroup: MUTUAL AID}
      answer: {at: 2s, do: ptt, radio: POLICE-4, for: 2s}
      why: MUTUAL AID already has radios at EAST, so your being on it adds no load there.

  debrief: >-
    One traveller makes every home call take a channel at the site being visited, and a full site there
    gives a busy at home. Away from home, use a shared or travel talkgroup.
