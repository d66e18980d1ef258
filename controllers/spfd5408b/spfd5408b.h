#ifndef CONTROLLERS_SPFD5408B_SPFD5408B_H
#define CONTROLLERS_SPFD5408B_SPFD5408B_H

#include "controllers/module.h"

extern const chip_class spfd5408b_class;

#endif
