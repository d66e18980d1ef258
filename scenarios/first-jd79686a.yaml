# AUTO powers on, refreshes and powers off by itself.
name: A first picture on the JD79686A
panel: zjy648480-0583aaamfgn
strict: true
steps:
  - reset: 10ms
  - {cmd: PSR, fields: {REG_EN: 0, BWR: 0}} # this module keeps its waveform in red mode
  - {cmd: TRES, fields: {HRES: 648, VRES: 480}}
  - {cmd: DTM1, image: pictures/house-648x480.png}
  - {cmd: DTM2, image: pictures/house-648x480.png} # which has no red
  - {cmd: AUTO, data: [0xa5]}
  - wait:
  - expect: {picture: pictures/house-648x480.png, power: off}
