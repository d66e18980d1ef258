# The least that lights an ST7789, and a picture drawn in step with TE.
name: A first picture on the ST7789
panel: st7789-240x320
bus: spi4 62.5MHz
steps:
  - reset
  - delay: 120ms
  - cmd: SLPOUT
  - delay: 5ms
  - {cmd: COLMOD, fields: {DBI: 16 bits}}
  - cmd: INVON # IPS glass shows a negative without it
  - {cmd: RAMWR, data: 00*153600}
  - {cmd: TEON, data: [0x00]}
  - cmd: DISPON
  - delay: 50ms
  # The write takes 20 ms and the scan 17. Let the scan go first, and it stays ahead.
  - wait-te: {max: 17ms}
  - delay: 2ms
  - {cmd: RAMWR, image: pictures/dusk.png}
  - delay: 50ms
  - expect: {golden: golden/first-st7789.png}
