# The glass is scanned from GRAM all the time. A write that the scan overtakes shows half of each
# picture for a frame. Start on FMARK, and write fast enough to stay behind the scan.
name: Tearing
panel: spfd5408b-240x320
bus: i80-16 2MHz # 38 ms for a picture, and the scan takes 17
steps:
  - include: parts/tft-on.yaml
  - {cmd: FMARK_CONTROL, fields: {FMARKOE: 1}}
  - {cmd: GRAM, data: 001f*76800}
  - {cmd: DISPLAY, data: [0x0112]}
  - delay: 100ms
  - wait-fmark: {max: 20ms}
  - {cmd: GRAM, image: pictures/dusk.png}
  - wait-fmark:
  - expect: {rule: tearing, golden: golden/torn.png}
