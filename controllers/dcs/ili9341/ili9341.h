#ifndef CONTROLLERS_DCS_ILI9341_ILI9341_H
#define CONTROLLERS_DCS_ILI9341_ILI9341_H

#include "controllers/module.h"

extern const chip_class ili9341_class;

#endif
