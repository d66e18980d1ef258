# Each of these leaves a blank or stale panel and no clue. Take an `expect` away to see its message.
name: The classic mistakes
panel: gdew0154t8
allow: [refresh-too-often]
steps:
  - reset: 10ms
  - {cmd: PSR, data: [0x1f]}
  - {cmd: TRES, fields: {HRES: 152, VRES: 152}}
  - {cmd: DTM1, data: ff*2888}
  - {cmd: DTM2, image: pictures/clock.png}
  - cmd: DRF # without PON
  - expect: {rule: refresh-without-power, pixel: {x: 76, y: 76, is: white}}

  - cmd: PON
  - wait:
  - cmd: DRF
  - delay: 2s # a guess, in place of BUSY
  - {cmd: DTM2, image: pictures/house-152x152.png}
  - wait:
  - expect: {rule: command-while-busy, picture: pictures/clock.png}

  - cmd: POF
  - wait:
  - {cmd: DSLP, data: [0xa5]}
  - cmd: PON # only a reset ends deep sleep
  - expect: {rule: command-while-asleep, power: asleep}
