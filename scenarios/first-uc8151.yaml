# The shortest way to a picture: reset, size, power, two planes, refresh, and off again.
name: A first picture on the UC8151
panel: gdew0154t8
bus: spi4 4MHz
strict: true
steps:
  - reset: 10ms
  - {cmd: PSR, data: [0x1f]} # black and white, with the waveform from OTP
  - {cmd: TRES, fields: {HRES: 152, VRES: 152}}
  - cmd: PON
  - wait: {min: 40ms, max: 80ms}
  - {cmd: DTM1, data: ff*2888} # what the glass shows now
  - {cmd: DTM2, image: pictures/house-152x152.png} # what it shall show
  - cmd: DRF
  - wait:
  - expect: {picture: pictures/house-152x152.png}
  - cmd: POF
  - wait:
  - {cmd: DSLP, data: [0xa5]}
  - expect: {power: asleep}
