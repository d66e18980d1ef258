# The trims set the voltage of each grey, and VCOM where those voltages are measured from. If it is
# off centre, odd and even frames differ, and the picture flickers.
name: Gamma and flicker
panel: spfd5408b-240x320
steps:
  - include: parts/tft-on.yaml
  - {cmd: GRAM, data: 8410*76800} # mid grey
  - {cmd: DISPLAY, data: [0x0112]}
  - delay: 200ms
  - expect: {gamma: {min: 2.1, max: 2.3}, contrast: {min: 100}, flicker: {max: 5%}}
  - {cmd: NVM2, data: [0x0008]} # VCOMH lower
  - delay: 200ms
  - expect: {flicker: {min: 15%}}
