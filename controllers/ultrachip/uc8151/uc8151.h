#ifndef CONTROLLERS_ULTRACHIP_UC8151_UC8151_H
#define CONTROLLERS_ULTRACHIP_UC8151_UC8151_H

#include "controllers/module.h"

extern const chip_class uc8151_class;

#endif
