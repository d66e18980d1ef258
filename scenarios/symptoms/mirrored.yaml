name: Mirrored, since the sources are shifted the other way
panel: gdew0154t8
strict: true
steps:
  - include: ../parts/t8-on.yaml
  - {cmd: PSR, fields: {SHL: 0}}
  - {cmd: DTM1, data: ff*2888}
  - {cmd: DTM2, image: ../pictures/house-152x152.png}
  - cmd: DRF
  - wait:
  - cmd: POF
  - wait:
  - expect: {golden: mirrored.png}
