/* B0 to B11111111, which sketches write their bitmaps with. */
#ifndef VPANEL_ARDUINO_BINARY_H
#define VPANEL_ARDUINO_BINARY_H

/* Every name that adds from 1 to n digits to `b`, whose own digits are worth `v`. */
#define VPANEL_B1(b, v) b##0 = 2 * (v), b##1 = 2 * (v) + 1
#define VPANEL_B2(b, v) VPANEL_B1(b, v), VPANEL_B1(b##0, 2 * (v)), VPANEL_B1(b##1, 2 * (v) + 1)
#define VPANEL_B3(b, v) VPANEL_B1(b, v), VPANEL_B2(b##0, 2 * (v)), VPANEL_B2(b##1, 2 * (v) + 1)
#define VPANEL_B4(b, v) VPANEL_B1(b, v), VPANEL_B3(b##0, 2 * (v)), VPANEL_B3(b##1, 2 * (v) + 1)
#define VPANEL_B5(b, v) VPANEL_B1(b, v), VPANEL_B4(b##0, 2 * (v)), VPANEL_B4(b##1, 2 * (v) + 1)
#define VPANEL_B6(b, v) VPANEL_B1(b, v), VPANEL_B5(b##0, 2 * (v)), VPANEL_B5(b##1, 2 * (v) + 1)
#define VPANEL_B7(b, v) VPANEL_B1(b, v), VPANEL_B6(b##0, 2 * (v)), VPANEL_B6(b##1, 2 * (v) + 1)
#define VPANEL_B8(b, v) VPANEL_B1(b, v), VPANEL_B7(b##0, 2 * (v)), VPANEL_B7(b##1, 2 * (v) + 1)

enum { VPANEL_B8(B, 0) };

#endif
