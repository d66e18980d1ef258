panel: gdew0154t8
matrix: {temperature: [0C, 25C, 45C]}
allow: [refresh-too-often]
steps:
  - firmware: {arduino: badge.ino, pins: "cs=10,dc=9,rst=8,busy=7"}
  - expect: {picture: glass.png}
