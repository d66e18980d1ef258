#ifndef CONTROLLERS_ULTRACHIP_UC81XX_UC81XX_H
#define CONTROLLERS_ULTRACHIP_UC81XX_UC81XX_H

#include "controllers/module.h"

extern const chip_class uc8151_class, uc8176_class, uc8179_class;

#endif
