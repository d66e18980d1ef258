/* The name that the ESP cores give it. */
#include "avr/pgmspace.h"
