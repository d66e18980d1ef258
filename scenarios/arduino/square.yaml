name: An Arduino sketch draws a square
panel: gdew0154t8
matrix: {temperature: [0C, 25C, 45C]}
strict: true
steps:
  - firmware: {arduino: square.ino, board: uno, pins: "cs=10,dc=9,rst=8,busy=7"}
  - expect: {pixel: {x: 40, y: 40, is: black}, power: asleep}
  - expect: {pixel: {x: 39, y: 40, is: white}}
