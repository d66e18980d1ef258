# OTP needs a programming voltage, outlives the supply, and cannot be erased.
name: Programming OTP
panel: gdew0154t8
steps:
  - reset: 10ms
  - {cmd: PGM, data: [0xa5]}
  - {cmd: DTM1, data: ff*4094 12 34} # FFh leaves a cell as it is
  - vpp: 7.75V
  - cmd: APG
  - wait:
  - vpp: 0V
  - power-cycle: 1s
  - reset: 10ms
  - {cmd: ROTP, read: 4097, is: xx*4095 12 34} # the first byte is a dummy

  - {cmd: PGM, data: [0xa5]}
  - {cmd: DTM1, data: ff*4094 21 34} # a second try can only clear more bits
  - vpp: 7.75V
  - cmd: APG
  - wait:
  - expect: {otp: {address: 4094, is: 00 34}, rule: otp-misuse}
