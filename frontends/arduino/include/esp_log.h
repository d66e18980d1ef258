#include "esp32-hal.h"
