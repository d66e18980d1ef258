name: Ghosted, since the old plane does not hold the last picture
panel: gdew0154t8
allow: [refresh-too-often]
steps:
  - include: ../parts/t8-on.yaml
  - {cmd: DTM1, data: ff*2888}
  - {cmd: DTM2, image: ../pictures/clock.png}
  - cmd: DRF
  - wait:
  - include: ../parts/t8-fast.yaml
  - {cmd: DTM1, data: ff*2888} # it should be the clock
  - {cmd: DTM2, image: ../pictures/house-152x152.png}
  - cmd: DRF
  - wait:
  - cmd: POF
  - wait:
  - expect: {rule: stale-ram, golden: ghosted.png}
