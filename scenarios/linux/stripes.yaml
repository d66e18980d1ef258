# A Python program for a Raspberry Pi, at three temperatures.
name: A Linux program draws stripes
panel: gdew0154t8
matrix: {temperature: [0C, 25C, 45C]}
strict: true
steps:
  - firmware: {exec: [./stripes.py], pins: "dc=25,rst=17,busy=24"}
  - expect: {pixel: {x: 3, y: 70, is: white}, power: asleep}
  - expect: {pixel: {x: 4, y: 70, is: black}}
