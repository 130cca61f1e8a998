version: 1
description: Work through York County's twice-monthly drill, from the console and from the field.
fleetmap: classroom
duration: 15m

exercise:
  title: York County failsoft drill
  briefing: >-
    York County, South Carolina, puts its system in failsoft twice a month for practice. This is that drill.
    One of you is at the DISPATCH console, with a backup radio on the desk. The other is ENGINE-2, on FIRE.
  tasks:
    - who: DISPATCH
      say: Announce the drill. Hold Transmit on the FIRE tile.
      done: {event: talk_ended, radio: DISPATCH, talkgroup: FIRE}
      answer: {at: 2s, do: console_ptt, console: DISPATCH, talkgroup: FIRE, for: 2s}
      why: The console reaches radios by wireline, through the zone controller.

    - who: DISPATCH
      say: The system is in failsoft. Try to transmit on any tile.
      setup: {at: 2s, do: start_drill, by: instructor}
      ready: {event: display, radio: ENGINE-2, text: FAILSOFT}
      done: {event: call_denied, radio: DISPATCH}
      answer: {at: 3s, do: console_ptt, console: DISPATCH, talkgroup: FIRE, for: 1s}
      why: A wireline console stops on all of the system's talkgroups, and so does station alerting.

    - who: DISPATCH
      say: On the backup radio, select FIRE and call ENGINE-2.
      done: {event: heard, radio: ENGINE-2, talker: BACKUP-1}
      within: 90s
      answer:
        - {at: 2s, do: select, radio: BACKUP-1, talkgroup: FIRE}
        - {at: 4s, do: ptt, radio: BACKUP-1, for: 2s}
      why: The backup radio goes over the air, through the channel's plain repeater.

    - who: ENGINE-2
      say: Answer dispatch. There will be no talk permit tone.
      ready: {event: muted, radio: ENGINE-2}
      done: {event: heard, radio: MEDIC-1, talker: ENGINE-2}
      answer: {at: 2s, do: ptt, radio: ENGINE-2, for: 2s}
      why: MEDIC-1, on EMS, heard you too. FIRE, EMS and ROADS share one failsoft channel, so say who you are.

    - who: ENGINE-2
      say: Press the emergency button, and see what happens.
      done: {do: emergency, radio: ENGINE-2}
      answer: {at: 4s, do: emergency, radio: ENGINE-2}
      why: Nothing does. In failsoft there is no control channel to carry an alarm, so call for help by voice.

    - who: DISPATCH
      say: The drill is over. Say so on the FIRE tile.
      setup: {at: 4s, do: end_drill, by: instructor}
      ready: {event: in_service, radio: ENGINE-2}
      done: {event: call_granted, radio: DISPATCH, talkgroup: FIRE}
      answer: {at: 2s, do: console_ptt, console: DISPATCH, talkgroup: FIRE, for: 2s}
      why: Radios register again by themselves. A fire station's base radio stays unmuted until it is reset.

  debrief: >-
    In failsoft, agencies share channels, wireline consoles and emergency buttons stop, and encryption
    cannot be relied on. Keep calls short, and say who you are and whom you want.
