/* Arduino's Print: text and numbers, for any class that can write a byte. */
#ifndef VPANEL_ARDUINO_PRINT_H
#define VPANEL_ARDUINO_PRINT_H

#include <stdint.h>
#include <string.h>

#include <type_traits>

#include "Printable.h"
#include "WString.h"

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16

class Print
{
  public:
    virtual ~Print() = default;
    virtual size_t write(uint8_t value) = 0;
    virtual size_t write(const uint8_t *bytes, size_t count);
    virtual int availableForWrite()
    {
        return 0;
    }
    virtual void flush()
    {
    }
    size_t write(const char *text, size_t count)
    {
        return write(reinterpret_cast<const uint8_t *>(text), count);
    }
    size_t write(const char *text)
    {
        return text != nullptr ? write(text, strlen(text)) : 0;
    }

    size_t print(const char *text)
    {
        return write(text);
    }
    size_t print(const __FlashStringHelper *text)
    {
        return print(String(text));
    }
    size_t print(const String &text)
    {
        return write(text.c_str(), text.length());
    }
    size_t print(const Printable &thing)
    {
        return thing.printTo(*this);
    }
    size_t print(char c)
    {
        return write(static_cast<uint8_t>(c));
    }
    size_t print(int value, int base = DEC)
    {
        return print_number(value, base);
    }
    size_t print(unsigned value, int base = DEC)
    {
        return print_number(value, base);
    }
    size_t print(long value, int base = DEC)
    {
        return print_number(value, base);
    }
    size_t print(unsigned long value, int base = DEC)
    {
        return print_number(value, base);
    }
    size_t print(long long value, int base = DEC)
    {
        return print_number(value, base);
    }
    size_t print(unsigned long long value, int base = DEC)
    {
        return print_number(value, base);
    }
    size_t print(double value, int decimals = 2);
    size_t printf(const char *format, ...) __attribute__((format(printf, 2, 3)));

    size_t println()
    {
        return write("\r\n");
    }
    /* By value where it can be, since a class's static constant may have no address. */
    template <class T>
    typename std::enable_if<!std::is_class<T>::value, size_t>::type println(T value)
    {
        size_t count = print(value);
        return count + println();
    }
    template <class T>
    typename std::enable_if<std::is_class<T>::value, size_t>::type println(const T &value)
    {
        size_t count = print(value);
        return count + println();
    }
    template <class T> size_t println(T value, int form)
    {
        size_t count = print(value, form);
        return count + println();
    }

  private:
    template <class T> size_t print_number(T value, int base)
    {
        String digits(value, base);
        digits.toUpperCase();
        return base != 0 ? print(digits) : write(static_cast<uint8_t>(value));
    }
};

#endif
