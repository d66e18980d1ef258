name: Hangs, since the chip is asleep
panel: gdeh0154d67
steps:
  - {cmd: DEEP_SLEEP, data: [0x01]}
  - wait:
  - expect: {rule: wait-timeout, golden: hangs.png}
