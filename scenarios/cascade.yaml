# Two chips drive one glass. Commands go to both; a picture of the whole glass is split between them.
name: A cascade
panel: gdem1085t51
steps:
  - reset: 10ms
  - cs: [0, 1]
  - {cmd: PSR, fields: {REG_EN: 0, BWR: 1}}
  - {cmd: TRES, fields: {HRES: 680, VRES: 480}}
  - {cmd: CCSET, fields: {CCEN: 1}}
  - {cmd: DTM1, data: ff*40800}
  - {cmd: DTM2, image: pictures/house-1360x480.png}
  - cmd: PON
  - wait:
  - cmd: DRF
  - wait:
  - expect: {picture: pictures/house-1360x480.png}
  - expect: {chip: 1, power: on}
  - cmd: POF
  - wait:
