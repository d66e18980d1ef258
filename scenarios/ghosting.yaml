# A fast waveform gives changed pixels one short push. Each update leaves a little of the last
# picture behind, and only a full refresh, which shakes all the ink, clears it.
name: Ghosting and its cure
panel: gdew0154t8
allow: [refresh-too-often]
steps:
  - include: parts/t8-on.yaml
  - {cmd: DTM1, data: ff*2888}
  - {cmd: DTM2, image: pictures/clock.png}
  - cmd: DRF
  - wait:

  - include: parts/t8-fast.yaml
  - repeat:
      times: 20
      steps:
        - {cmd: DTM1, image: pictures/clock.png}
        - {cmd: DTM2, image: pictures/house-152x152.png}
        - cmd: DRF
        - wait: {max: 300ms}
        - {cmd: DTM1, image: pictures/house-152x152.png}
        - {cmd: DTM2, image: pictures/clock.png}
        - cmd: DRF
        - wait:
  - expect: {ghosting: {min: 3}, golden: golden/ghost.png}

  - {cmd: PSR, fields: {REG_EN: 0}}
  - {cmd: DTM1, image: pictures/clock.png}
  - cmd: DRF
  - wait:
  - expect: {ghosting: {max: 1}, picture: pictures/clock.png, golden: golden/cured.png}
  - cmd: POF
  - wait:
