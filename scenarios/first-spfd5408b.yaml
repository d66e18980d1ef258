# The same steps work on every bus: values and pixels are packed for the one in use.
name: A first picture on the SPFD5408B
panel: spfd5408b-240x320
matrix:
  bus: [i80-18 4MHz, i80-16 4MHz, i80-9 4MHz, i80-8 4MHz, spi-start 4MHz]
strict: true
steps:
  - include: parts/tft-on.yaml
  - {cmd: GRAM, image: pictures/dusk.png}
  - {cmd: DISPLAY, fields: {BASEE: 1, DTE: 1, D1: 1}}
  - delay: 100ms
  - expect: {picture: pictures/dusk.png}
