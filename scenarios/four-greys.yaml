# The chip has no grey mode. A pixel's two RAM bits choose one of four LUTs, and each LUT stops the
# ink at a different point on its way to black.
name: Four greys
panel: gdew0154t8
strict: true
steps:
  - include: parts/t8-on.yaml
  - {cmd: PSR, fields: {REG_EN: 1}}
  - {cmd: PLL, data: [0x3a]}
  - {cmd: PWR, fields: {VDH: 11V, VDL: -11V}}
  - {cmd: LUTC, data: 00*44}
  # Shake, rest, and push towards black for 0, 10, 18 or 40 frames.
  - {cmd: LUTWW, data: 60 28 28 00 00 02  00*36}
  - {cmd: LUTWB, data: 60 28 28 00 00 02  00 28 00 00 00 01  40 0a 00 00 00 01  00*24}
  - {cmd: LUTBW, data: 60 28 28 00 00 02  00 28 00 00 00 01  40 12 00 00 00 01  00*24}
  - {cmd: LUTBB, data: 60 28 28 00 00 02  00 28 00 00 00 01  40 28 00 00 00 01  00*24}
  - {cmd: DTM1, data: ff*1444 00*1444}
  - {cmd: DTM2, data: (ff*722 00*722)*2}
  - cmd: DRF
  - wait:
  - expect: {pixel: {x: 76, y: 19, is: white}}
  - expect: {pixel: {x: 76, y: 57, lightness: {min: 47, max: 60}}}
  - expect: {pixel: {x: 76, y: 95, lightness: {min: 30, max: 47}}}
  - expect: {pixel: {x: 76, y: 133, is: black}}
  - cmd: POF
  - wait:
