#ifndef CONTROLLERS_SOLOMON_SSD1675_SSD1675_H
#define CONTROLLERS_SOLOMON_SSD1675_SSD1675_H

#include "controllers/module.h"

extern const chip_class ssd1675a_class, ssd1675b_class;

#endif
