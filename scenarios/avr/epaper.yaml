# `make` builds epaper.elf. It clears the glass, and then draws.
name: An AVR binary draws a chequerboard
panel: gdew0154t8
matrix: {temperature: [0C, 25C, 45C]}
allow: [refresh-too-often]
strict: true
steps:
  - firmware:
      avr: epaper.elf
      pins: cs=10,dc=9,rst=8,busy=7
      during:
        - {at: 1s, expect: {busy: true}}
        - {after-refresh: 1, expect: {pixel: {x: 0, y: 0, is: white}}}
  - expect: {pixel: {x: 0, y: 0, is: black}, power: asleep}
  - expect: {pixel: {x: 8, y: 0, is: white}}
