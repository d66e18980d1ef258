# One update and an hour's sleep. The currents are from the module's datasheet.
name: What an update costs the battery
panel: gdew0154t8
steps:
  - include: parts/t8-on.yaml
  - {cmd: DTM1, data: ff*2888}
  - {cmd: DTM2, image: pictures/clock.png}
  - cmd: DRF
  - wait:
  - cmd: POF
  - wait:
  - {cmd: DSLP, data: [0xa5]}
  - delay: 3600s
  - expect: {current: {max: 2uA}}
  - expect: {charge: {state: refreshing, max: 50mC}} # 8 mA for 6 s
  - expect: {charge: {max: 60mC}} # with the supplies left on, it would be 3.6 C
