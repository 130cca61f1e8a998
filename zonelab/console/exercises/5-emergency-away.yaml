version: 1
description: Be refused outside your talkgroup's sites, and get through with the emergency button.
fleetmap: classroom
duration: 12m

exercise:
  title: Emergency outside the service area
  briefing: >-
    FIRE's site access profile covers Hill county and one ring of sites, so WEST and CENTRAL. ENGINE-2 is
    taking a truck to be repaired beyond EAST, and comes upon a crash. The second trainee is at DISPATCH.
  tasks:
    - who: ENGINE-2
      say: Your display shows SITE DENIED. Try to call dispatch on FIRE.
      setup: {at: 0s, do: move, radio: ENGINE-2, route: [[39.97, -99.6]], speed_kmh: 20000}
      ready: {event: display, radio: ENGINE-2, text: SITE DENIED}
      done: {event: call_denied, radio: ENGINE-2, reason: site_access}
      answer: {at: 4s, do: ptt, radio: ENGINE-2, for: 2s}
      why: You had a good signal from EAST, but FIRE may not be used there.

    - who: ENGINE-2
      say: You are in danger. Press the emergency button.
      done: {event: emergency_alarm, radio: ENGINE-2}
      answer: {at: 2s, do: emergency, radio: ENGINE-2}
      why: The emergency button gets access at any site, on any talkgroup.

    - who: ENGINE-2
      say: Press PTT, and say where you are.
      done: {event: call_granted, radio: ENGINE-2, emergency: true}
      answer: {at: 2s, do: ptt, radio: ENGINE-2, for: 3s}
      why: An emergency call has priority 1, and goes to the top of any queue.

    - who: DISPATCH
      say: Acknowledge ENGINE-2's emergency.
      done: {do: acknowledge_emergency, console: DISPATCH, radio: ENGINE-2}
      answer: {at: 2s, do: acknowledge_emergency, console: DISPATCH, radio: ENGINE-2}
      why: That tells every other console that someone has taken charge of it.

    - who: DISPATCH
      say: When ENGINE-2 has finished, answer on FIRE.
      done: {event: heard, radio: ENGINE-2, talker: DISPATCH}
      answer: {at: 3s, do: console_ptt, console: DISPATCH, talkgroup: FIRE, for: 2s}
      why: While the emergency lasts, FIRE's calls are carried at EAST too.

    - who: ENGINE-2
      say: Help has arrived. Clear your emergency.
      done: {do: clear_emergency, radio: ENGINE-2}
      answer: {at: 4s, do: clear_emergency, radio: ENGINE-2}
      why: The access ends with the emergency, and EAST refuses FIRE again.

    - who: ENGINE-2
      say: Select MUTUAL AID, which is statewide, and make a call.
      done: {event: call_granted, radio: ENGINE-2, talkgroup: MUTUAL AID}
      within: 90s
      answer:
        - {at: 2s, do: select, radio: ENGINE-2, talkgroup: MUTUAL AID}
        - {at: 4s, do: ptt, radio: ENGINE-2, for: 2s}
      why: Statewide talkgroups are there for travel. Select one before you leave your service area.

  debrief: >-
    A profile keeps a local talkgroup from loading distant sites. The emergency button overrides it, for as
    long as the emergency lasts.
