version: 1
description: Work through York County's twice-monthly drill, from the console and from the field.
fleetmap: york-county
duration: 15m

exercise:
  title: York County failsoft drill
  briefing: >-
    York County, South Carolina, puts its system in failsoft twice a month for practice. This is that drill.
    One of you is at the COUNTY-911 console, with a backup radio on the desk.
    The other is ENGINE-1, on FIRE DISP.
  tasks:
    - who: COUNTY-911
      say: Announce the drill. Hold Transmit on the FIRE DISP tile.
      done: {event: talk_ended, radio: COUNTY-911, talkgroup: FIRE DISP}
      answer: {at: 2s, do: console_ptt, console: COUNTY-911, talkgroup: FIRE DISP, for: 2s}
      why: The console reaches radios by wireline, through the zone controller.

    - who: COUNTY-911
      say: The system is in failsoft. Try to transmit on any tile.
      setup: {at: 2s, do: start_drill, by: instructor}
      ready: {event: display, radio: ENGINE-1, text: FAILSOFT}
      done: {event: call_denied, radio: COUNTY-911}
      answer: {at: 3s, do: console_ptt, console: COUNTY-911, talkgroup: FIRE DISP, for: 1s}
      why: A wireline console stops on all of the system's talkgroups, and so does station alerting.

    - who: COUNTY-911
      say: On the backup radio, select FIRE DISP and call ENGINE-1.
      done: {event: heard, radio: ENGINE-1, talker: 911-BACKUP}
      within: 90s
      answer:
        - {at: 2s, do: select, radio: 911-BACKUP, talkgroup: FIRE DISP}
        - {at: 4s, do: ptt, radio: 911-BACKUP, for: 2s}
      why: The backup radio goes over the air, through the channel's plain repeater.

    - who: ENGINE-1
      say: Answer dispatch. There will be no talk permit tone.
      ready: {event: muted, radio: ENGINE-1}
      done: {event: heard, radio: MARSHAL-1, talker: ENGINE-1}
      answer: {at: 2s, do: ptt, radio: ENGINE-1, for: 2s}
      why: MARSHAL-1 heard you too. FIRE DISP, FIRE OPS and FIRE SAFETY share a channel, so say who you are.

    - who: ENGINE-1
      say: Press the emergency button, and see what happens.
      done: {do: emergency, radio: ENGINE-1}
      answer: {at: 4s, do: emergency, radio: ENGINE-1}
      why: Nothing does. In failsoft there is no control channel to carry an alarm, so call for help by voice.

    - who: COUNTY-911
      say: The drill is over. Say so on the FIRE DISP tile.
      setup: {at: 4s, do: end_drill, by: instructor}
      ready: {event: in_service, radio: ENGINE-1}
      done: {event: call_granted, radio: COUNTY-911, talkgroup: FIRE DISP}
      answer: {at: 2s, do: console_ptt, console: COUNTY-911, talkgroup: FIRE DISP, for: 2s}
      why: Radios register again by themselves. A fire station's base radio stays unmuted until it is reset.

  debrief: >-
    In failsoft, agencies share channels, wireline consoles and emergency buttons stop, and encryption
    cannot be relied on. Keep calls short, and say who you are and whom you want.
