name: Shifted, since the offset was not changed with the rotation
panel: st7789-240x240
steps:
  - cmd: SLPOUT
  - delay: 5ms
  - {cmd: COLMOD, fields: {DBI: 16 bits}}
  - cmd: INVON
  - {cmd: MADCTL, fields: {MX: 1, MY: 1}} # the glass now starts at row 80
  - {cmd: RASET, fields: {YS: 0, YE: 239}}
  - {cmd: RAMWR, data: ff*115200}
  - {cmd: CASET, fields: {XS: 44, XE: 195}}
  - {cmd: RASET, fields: {YS: 44, YE: 195}}
  - {cmd: RAMWR, image: ../pictures/house-152x152.png}
  - cmd: DISPON
  - delay: 200ms
  - expect: {rule: uninitialised-ram, golden: shifted.png}
