# A partial update drives only the pixels where the two RAMs differ. This module swaps them after each
# one, so the host sends nothing but the new picture.
name: Partial updates on a Waveshare 2.13 inch V4
panel: waveshare-2in13-v4
strict: true
steps:
  - reset: 10ms
  - cmd: SW_RESET
  - wait:
  - {cmd: DRIVER_OUTPUT, data: f9 00 00}
  - {cmd: X_WINDOW, data: 00 0f}
  - {cmd: Y_WINDOW, data: 00 00 f9 00}
  - {cmd: TEMP_SENSOR, data: [0x80]}
  - {cmd: WRITE_BW, data: ff*4000}
  - {cmd: WRITE_RED, data: ff*4000}
  - {cmd: UPDATE_CTRL2, data: [0xf7]} # a full refresh
  - cmd: ACTIVATE
  - wait: {max: 4s}
  - {cmd: UPDATE_CTRL2, data: [0xff]} # the same in mode 2
  - {cmd: WRITE_BW, data: (00*8 ff*8)*250}
  - cmd: ACTIVATE
  - wait: {max: 700ms}
  - {cmd: WRITE_BW, image: pictures/house-122x250.png}
  - cmd: ACTIVATE
  - wait: {max: 700ms}
  - expect: {picture: pictures/house-122x250.png, power: off}
  - {cmd: DEEP_SLEEP, data: [0x01]}
