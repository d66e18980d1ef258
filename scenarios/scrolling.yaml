# Scrolling changes which line of GRAM is scanned first. Nothing is copied.
name: Scrolling
panel: spfd5408b-240x320
strict: true
steps:
  - include: parts/tft-on.yaml
  - {cmd: GRAM, data: f800*24000 001f*52800} # 100 red lines, then blue
  - {cmd: DISPLAY, data: [0x0112]}
  - {cmd: BASE_IMAGE, fields: {VLE: 1}}
  - {cmd: SCROLL, fields: {VL: 60}}
  - delay: 100ms
  - expect: {pixel: {x: 0, y: 39, is: red}}
  - expect: {pixel: {x: 0, y: 40, is: blue}}
  - expect: {pixel: {x: 0, y: 260, is: red}} # the top 60 lines come round at the bottom
  - expect: {ram: {x: 0, y: 0, is: 0003f}, registers: {SCROLL: [60]}}
