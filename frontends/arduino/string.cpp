/* String, and with it the text of numbers. */
#include <strings.h>

#include "Arduino.h"

String::String(int value, int base)
    : String(base == DEC ? String(0LL + value) : String(static_cast<unsigned>(value), base))
{
}

String::String(long long value, int base) : String(static_cast<unsigned long long>(value), base)
{
    if (base == DEC)
        chars = std::to_string(value);
}

String::String(unsigned long long value, int base)
{
    static const char digits[] = "0123456789abcdefghijklmnopqrstuvwxyz";
    unsigned radix = static_cast<unsigned>(base >= BIN && base < int{sizeof digits} ? base : DEC);
    do {
        chars.insert(chars.begin(), digits[value % radix]);
        value /= radix;
    } while (value != 0);
}

/* Halves go away from zero, where printf would take the even digit. */
static std::string decimal_text(double value, int width, int decimals)
{
    double scale = pow(DEC, decimals);
    value = isfinite(value * scale) ? round(value * scale) / scale : value;
    std::string text(static_cast<size_t>(snprintf(nullptr, 0, "%*.*f", width, decimals, value)),
                     ' ');
    snprintf(text.data(), text.size() + 1, "%*.*f", width, decimals, value);
    return text;
}

/* Arduino leaves room for a digit and a point, even with no decimals. */
String::String(double value, int decimals) : chars(decimal_text(value, decimals + 2, decimals))
{
}

char &String::operator[](unsigned index)
{
    static char outside;
    return index < length() ? chars[index] : (outside = '\0');
}

void String::toCharArray(char *buffer, unsigned size, unsigned from) const
{
    snprintf(buffer, size, "%s", c_str() + min(from, length()));
}

long String::toInt() const
{
    return strtol(c_str(), nullptr, DEC);
}

double String::toDouble() const
{
    return strtod(c_str(), nullptr);
}

bool String::equalsIgnoreCase(const String &other) const
{
    return strcasecmp(c_str(), other.c_str()) == 0;
}

bool String::endsWith(const String &part) const
{
    return part.length() <= length() && substring(length() - part.length()) == part;
}

String String::substring(unsigned from, unsigned to) const
{
    String part;
    if (min(from, to) < length())
        part.chars = chars.substr(min(from, to), max(from, to) - min(from, to));
    return part;
}

void String::replace(const String &part, const String &with)
{
    const std::string before = part.chars, after = with.chars; /* either may be this string */
    for (size_t at = 0; !before.empty() && (at = chars.find(before, at)) != chars.npos;
         at += after.size())
        chars.replace(at, before.size(), after);
}

void String::remove(unsigned from, unsigned count)
{
    chars.erase(min(from, length()), count);
}

void String::toLowerCase()
{
    for (char &c : chars)
        c = static_cast<char>(tolower(static_cast<unsigned char>(c)));
}

void String::toUpperCase()
{
    for (char &c : chars)
        c = static_cast<char>(toupper(static_cast<unsigned char>(c)));
}

void String::trim()
{
    static const char blanks[] = " \t\n\v\f\r";
    chars.erase(chars.find_last_not_of(blanks) + 1);
    chars.erase(0, chars.find_first_not_of(blanks));
}

static char *copy_out(const String &from, char *text)
{
    from.toCharArray(text, from.length() + 1);
    return text;
}

char *dtostrf(double value, signed char width, unsigned char decimals, char *text)
{
    return copy_out(decimal_text(value, width, decimals).c_str(), text);
}

char *itoa(int value, char *text, int base)
{
    return copy_out(String(value, base), text);
}

char *utoa(unsigned value, char *text, int base)
{
    return copy_out(String(value, base), text);
}

char *ltoa(long value, char *text, int base)
{
    return copy_out(String(value, base), text);
}

char *ultoa(unsigned long value, char *text, int base)
{
    return copy_out(String(value, base), text);
}
