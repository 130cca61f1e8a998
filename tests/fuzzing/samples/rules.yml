groupVoice:
  - name: Fire 1
    alias: Peña
    config:
      active: true
      inclusion: []
      rewrite: [{peerid: 9, tgid: 9999, slot: 1}]
    source: {tgid: 101, slot: 1}
  - name: Roads
    config: {active: false}
    source:
      tgid: 1202
