# This module keeps more waveforms in OTP, under temperatures that no room reaches. The host forces
# 95 C for four greys, and 90 C for a short full refresh.
name: Greys and a short refresh on a 5.83 inch UC8179
panel: gdeq0583t31
strict: true
steps:
  - reset: 10ms
  - wait:
  - {cmd: PSR, data: [0x1f]} # black and white; the size comes from OTP
  - {cmd: CCSET, fields: {TSFIX: 1}}
  - {cmd: TSSET, fields: {TS_SET: 95C}}
  - {cmd: DTM1, data: (ff*9720 00*9720)*2}
  - {cmd: DTM2, data: ff*19440 00*19440}
  - {cmd: AUTO, data: [0xa5]} # power on, refresh, power off
  - wait: {max: 2.5s}
  - expect: {pixel: {x: 0, y: 60, is: white}}
  - expect: {pixel: {x: 0, y: 180, lightness: {min: 44, max: 54}}}
  - expect: {pixel: {x: 0, y: 300, lightness: {min: 31, max: 41}}}
  - expect: {pixel: {x: 0, y: 420, is: black}}
  - {cmd: TSSET, fields: {TS_SET: 90C}}
  - {cmd: DTM2, image: pictures/house-648x480.png}
  - {cmd: AUTO, data: [0xa5]}
  - wait: {max: 1.5s}
  - expect: {picture: pictures/house-648x480.png, power: off}
