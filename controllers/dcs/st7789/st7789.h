#ifndef CONTROLLERS_DCS_ST7789_ST7789_H
#define CONTROLLERS_DCS_ST7789_ST7789_H

#include "controllers/module.h"

extern const chip_class st7789_class;

#endif
