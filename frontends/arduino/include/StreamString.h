/* The ESP32's StreamString: a String that can be printed to and read from. */
#ifndef VPANEL_ARDUINO_STREAM_STRING_H
#define VPANEL_ARDUINO_STREAM_STRING_H

#include "Stream.h"

class StreamString : public Stream, public String
{
  public:
    using Print::write;
    size_t write(uint8_t value) override
    {
        return concat(static_cast<char>(value)) ? 1 : 0;
    }
    int available() override
    {
        return static_cast<int>(length());
    }
    int peek() override
    {
        return length() > 0 ? static_cast<uint8_t>(charAt(0)) : -1;
    }
    int read() override
    {
        int first = peek();
        remove(0, 1);
        return first;
    }
};

#endif
