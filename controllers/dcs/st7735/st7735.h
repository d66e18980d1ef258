#ifndef CONTROLLERS_DCS_ST7735_ST7735_H
#define CONTROLLERS_DCS_ST7735_ST7735_H

#include "controllers/module.h"

/* Its GM pins choose the size of RAM. */
extern const chip_class st7735_132x162_class, st7735_132x132_class, st7735_128x160_class;

#endif
