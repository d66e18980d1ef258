# Take the last line out to see the failure, with the sketch's own lines.
name: Fixed delays work on a desk and fail in the cold
panel: gdew0154t8
allow: [refresh-too-often]
steps:
  - firmware: &sketch {arduino: impatient.ino, pins: "cs=10,dc=9,rst=8"}
  - expect: {pixel: {x: 70, y: 70, is: black}}
  - temperature: 0C
  - firmware: *sketch
  - expect: {pixel: {x: 70, y: 70, is: white}}
  - expect: {rule: command-while-busy}
