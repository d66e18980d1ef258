format: 1
name: Every key of format 1 that needs no other file
description: It must keep passing.
panel: gdew0154t8
bus: spi4 1MHz
temperature: 20C
matrix: {bus: [spi4 2MHz, spi3 2MHz]}
allow: [refresh-too-often]
strict: true
steps:
  - reset: 1ms
  - pin: {rst: 1}
  - cs: 0
  - {cmd: PSR, data: [0x1f]}
  - {cmd: 61h, fields: {HRES: 152, VRES: 152}}
  - trace: cmd 04
  - wait: {min: 1ms, max: 1s, label: power-on}
  - {cmd: DTM1, data: ff*2888}
  - cmd: DTM2
  - repeat: {times: 152, steps: [{data: f0*19}]}
  - cmd: DRF
  - expect: {busy: true, power: on}
  - wait
  - expect:
      pixel: {x: 4, y: 0, is: black, lightness: {max: 30}}
      ghosting: {max: 1, region: [0, 0, 8, 8]}
      volt-seconds: {max: 100}
      registers: {PSR: {REG_EN: 0}, TRES: 98 00 98}
      ram: {plane: 1, x: 0, y: 0, is: f0 xx}
      otp: {address: 0, is: a5}
      no-rule: command-while-busy
      chip: 0
  - {cmd: POF}
  - wait:
  - vpp: 0V
  - vci: 3V
  - glass: whole
  - busy: free
  - oscillator: 0%
  - brown-out: {for: 1ms, to: 1V}
  - power-cycle: 1ms
  - delay: 10ms
  - {cmd: FLG, read: 1, is: [0x13]}
