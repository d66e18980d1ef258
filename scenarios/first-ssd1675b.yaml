# This chip has an address counter, and one command that runs a whole sequence.
name: A first picture on the SSD1675B
panel: gdeh0213b73
strict: true
steps:
  - reset: 10ms
  - cmd: SW_RESET
  - wait:
  - {cmd: DRIVER_OUTPUT, data: f9 00 00} # 250 gates
  - {cmd: X_WINDOW, data: 00 0f} # 16 bytes hold 122 pixels
  - {cmd: Y_WINDOW, data: 00 00 f9 00}
  - {cmd: TEMP_SENSOR, data: [0x80]} # the one inside the chip
  - {cmd: WRITE_BW, image: pictures/house-122x250.png}
  - {cmd: WRITE_RED, data: 00*4000}
  - {cmd: UPDATE_CTRL2, data: [0xf7]} # on, read the temperature, load a LUT, refresh, off
  - cmd: ACTIVATE
  - wait: {max: 5s}
  - expect: {picture: pictures/house-122x250.png, power: off}
  - {cmd: DEEP_SLEEP, data: [0x01]}
