/* A class that print and println can be given. */
#ifndef VPANEL_ARDUINO_PRINTABLE_H
#define VPANEL_ARDUINO_PRINTABLE_H

#include <stddef.h>

class Print;

class Printable
{
  public:
    virtual ~Printable() = default;
    virtual size_t printTo(Print &to) const = 0;
};

#endif
