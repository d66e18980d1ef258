# A weak battery gives way under the booster's load, and the ink stays wherever it had got to.
name: A brown-out in mid-refresh
panel: gdew0154t8
steps:
  - include: parts/t8-on.yaml
  - {cmd: DTM1, data: ff*2888}
  - {cmd: DTM2, image: pictures/house-152x152.png}
  - cmd: DRF
  - delay: 1s
  - brown-out: 50ms
  - delay: 10s
  - expect: {rule: refresh-interrupted, power: off, registers: {PSR: [0x0f]}}
  - snap: left-behind
