/* The real one holds the core's own details. Libraries include it by habit. */
#include "Arduino.h"
