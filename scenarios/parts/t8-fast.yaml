# One push of 250 ms, for pixels that change.
- {cmd: PSR, fields: {REG_EN: 1}}
- {cmd: PLL, data: [0x3a]}
- {cmd: PWR, fields: {VDH: 11V, VDL: -11V}}
- {cmd: LUTC, data: 00 19 00 00 00 01 00*38}
- {cmd: LUTWW, data: 00 19 00 00 00 01 00*36}
- {cmd: LUTBW, data: 80 19 00 00 00 01 00*36}
- {cmd: LUTWB, data: 40 19 00 00 00 01 00*36}
- {cmd: LUTBB, data: 00 19 00 00 00 01 00*36}
