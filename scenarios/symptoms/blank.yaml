name: Blank, since the power was never switched on
panel: gdew0154t8
steps:
  - {cmd: PSR, data: [0x1f]}
  - {cmd: TRES, fields: {HRES: 152, VRES: 152}}
  - {cmd: DTM1, data: ff*2888}
  - {cmd: DTM2, image: ../pictures/house-152x152.png}
  - cmd: DRF
  - wait:
  - expect: {rule: refresh-without-power, golden: blank.png}
