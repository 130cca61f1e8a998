version: 1
description: Lose the link to the controller, find who can still hear you, and reach dispatch again.
fleetmap: classroom
duration: 8m

exercise:
  title: Site trunking
  briefing: >-
    You are POLICE-1, near WEST. ENGINE-1 is close by, on FIRE. A digger is working beside the line that
    joins WEST to the zone controller.
  tasks:
    - who: POLICE-1
      say: Call dispatch on POLICE for a radio check.
      done: {event: console_heard, console: DISPATCH, talker: POLICE-1}
      answer: {at: 2s, do: ptt, radio: POLICE-1, for: 2s}
      why: In wide area your call reached dispatch, and the POLICE radios at all three sites.

    - who: POLICE-1
      say: Your display shows SITE TRUNKING. Call dispatch again.
      setup: {at: 4s, do: cut_link, site: WEST}
      ready: {event: display, radio: POLICE-1, text: SITE TRUNKING}
      done: {event: call_granted, radio: POLICE-1, sites: [WEST]}
      answer: {at: 2s, do: ptt, radio: POLICE-1, for: 2s}
      why: You had the usual talk permit, but the call stayed at WEST. Dispatch did not hear it.

    - who: POLICE-1
      say: Nobody answers. Select FIRE, and call ENGINE-1, who is at your site.
      done: {event: heard, radio: ENGINE-1, talker: POLICE-1}
      within: 90s
      answer:
        - {at: 4s, do: select, radio: POLICE-1, talkgroup: FIRE}
        - {at: 6s, do: ptt, radio: POLICE-1, for: 2s}
      why: A site on its own still trunks, for the radios that are on it.

    - who: POLICE-1
      say: You have driven to where CENTRAL can be heard. Select POLICE, and call dispatch.
      setup: {at: 4s, do: move, radio: POLICE-1, position: [40.03, -100.2]}
      ready: {event: affiliated, radio: POLICE-1, site: CENTRAL}
      done: {event: console_heard, console: DISPATCH, talker: POLICE-1, talkgroup: POLICE}
      within: 90s
      answer:
        - {at: 2s, do: select, radio: POLICE-1, talkgroup: POLICE}
        - {at: 4s, do: ptt, radio: POLICE-1, for: 2s}
      why: Your radio moved to CENTRAL by itself, though WEST was stronger. Site lock would have stopped it.

  mistakes:
    - say: Relying on the emergency button at a site that is cut off
      when: {event: emergency_alarm, radio: POLICE-1, site: WEST}
      why: The site acknowledges the alarm, but dispatch does not see it until the link is back.

  debrief: >-
    In site trunking everything sounds normal, and only the display says that dispatch and other sites
    cannot hear you. Work with those at your site, or move to where another site can be heard.
