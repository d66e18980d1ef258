# Cold ink is slow. The chip's own waveforms run longer to make up for it. A LUT in the registers
# does not, so one that was tuned on a desk leaves grey outdoors.
name: The cold
panel: gdew0154t8
temperature: 0C
allow: [refresh-too-often]
steps:
  - include: parts/t8-on.yaml
  - {cmd: DTM1, data: ff*2888}
  - {cmd: DTM2, image: pictures/house-152x152.png}
  - cmd: DRF
  - wait: {min: 10s} # 6 s at 25 C
  - expect: {picture: pictures/house-152x152.png}

  - {cmd: PSR, fields: {REG_EN: 1}}
  - {cmd: PLL, data: [0x3a]}
  - {cmd: LUTC, data: 00*44}
  - {cmd: LUTWW, data: 40 28 00 00 00 01 00*36} # everything to black, in 40 frames
  - {cmd: LUTWB, data: 40 28 00 00 00 01 00*36}
  - {cmd: LUTBW, data: 00*42}
  - {cmd: LUTBB, data: 00*42}
  - cmd: DRF
  - wait:
  - expect: {pixel: {x: 130, y: 20, lightness: {min: 28}}} # black is 23
  - temperature: 25C
  - cmd: DRF
  - wait:
  - expect: {pixel: {x: 130, y: 20, lightness: {max: 24}}}
  - cmd: POF
  - wait:
