#ifndef CONTROLLERS_SOLOMON_SSD168X_SSD168X_H
#define CONTROLLERS_SOLOMON_SSD168X_SSD168X_H

#include "controllers/module.h"

extern const chip_class ssd1680_class, ssd1681_class, ssd1683_class;

#endif
