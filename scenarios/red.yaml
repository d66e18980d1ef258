# One picture feeds both planes: each takes the inks that it stands for. Red ink is heavy, and
# rises only under a long, low voltage, which is why the refresh is so slow.
name: Red
panel: cyberaegg-154
strict: true
steps:
  - reset: 10ms
  - cmd: SW_RESET
  - wait:
  - {cmd: DRIVER_OUTPUT, data: 97 00 00}
  - {cmd: X_WINDOW, data: 00 12}
  - {cmd: Y_WINDOW, data: 00 00 97 00}
  - {cmd: TEMP_SENSOR, data: [0x80]}
  - {cmd: WRITE_BW, image: pictures/house-red.png}
  - {cmd: WRITE_RED, image: pictures/house-red.png}
  - {cmd: UPDATE_CTRL2, data: [0xf7]}
  - cmd: ACTIVATE
  - wait: {min: 5s}
  - expect: {picture: pictures/house-red.png, golden: golden/red.png}
