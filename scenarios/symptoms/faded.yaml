name: Faded, since the waveform is too short for the cold
panel: gdew0154t8
temperature: 0C
steps:
  - include: ../parts/t8-on.yaml
  - include: ../parts/t8-fast.yaml
  - {cmd: DTM1, data: ff*2888}
  - {cmd: DTM2, image: ../pictures/house-152x152.png}
  - cmd: DRF
  - wait:
  - cmd: POF
  - wait:
  - expect: {rule: weak-refresh, golden: faded.png}
