#ifndef CONTROLLERS_SOLOMON_SSD1675B_SSD1675B_H
#define CONTROLLERS_SOLOMON_SSD1675B_SSD1675B_H

#include "controllers/module.h"

extern const chip_class ssd1675b_class;

#endif
