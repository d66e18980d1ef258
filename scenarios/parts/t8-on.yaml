# Brings the GDEW0154T8 up, with the waveform from OTP.
- reset: 10ms
- {cmd: PSR, data: [0x1f]}
- {cmd: TRES, fields: {HRES: 152, VRES: 152}}
- cmd: PON
- wait:
