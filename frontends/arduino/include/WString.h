/* Arduino's String. */
#ifndef VPANEL_ARDUINO_WSTRING_H
#define VPANEL_ARDUINO_WSTRING_H

#include <string>
#include <type_traits>

class __FlashStringHelper;
#define F(text) (reinterpret_cast<const __FlashStringHelper *>(text))

class String
{
    template <class T, class Result>
    using if_number = typename std::enable_if<std::is_arithmetic<T>::value, Result>::type;

  public:
    String(const char *text = "") : chars(text != nullptr ? text : "")
    {
    }
    String(const __FlashStringHelper *text) : String(reinterpret_cast<const char *>(text))
    {
    }
    explicit String(char c) : chars(1, c)
    {
    }
    explicit String(int value, int base = 10);
    explicit String(unsigned value, int base = 10) : String(0ULL + value, base)
    {
    }
    explicit String(long value, int base = 10) : String(0LL + value, base)
    {
    }
    explicit String(unsigned long value, int base = 10) : String(0ULL + value, base)
    {
    }
    explicit String(long long value, int base = 10);
    explicit String(unsigned long long value, int base = 10);
    explicit String(double value, int decimals = 2);
    template <class T, class = if_number<T, void>> String &operator=(T value)
    {
        return *this = String(value);
    }

    /* On a board, it is false once memory has run out. */
    explicit operator bool() const
    {
        return true;
    }
    char *begin()
    {
        return &chars[0];
    }
    char *end()
    {
        return begin() + length();
    }
    const char *begin() const
    {
        return c_str();
    }
    const char *end() const
    {
        return begin() + length();
    }
    const char *c_str() const
    {
        return chars.c_str();
    }
    unsigned length() const
    {
        return static_cast<unsigned>(chars.size());
    }
    bool isEmpty() const
    {
        return chars.empty();
    }
    bool reserve(unsigned size)
    {
        chars.reserve(size);
        return true;
    }
    char charAt(unsigned index) const
    {
        return index < length() ? chars[index] : '\0';
    }
    char operator[](unsigned index) const
    {
        return charAt(index);
    }
    char &operator[](unsigned index);
    void setCharAt(unsigned index, char c)
    {
        (*this)[index] = c;
    }
    void toCharArray(char *buffer, unsigned size, unsigned from = 0) const;
    void getBytes(unsigned char *buffer, unsigned size, unsigned from = 0) const
    {
        toCharArray(reinterpret_cast<char *>(buffer), size, from);
    }
    long toInt() const;
    double toDouble() const;
    float toFloat() const
    {
        return static_cast<float>(toDouble());
    }

    /* By value, since a class's static constant may have no address. */
    template <class T> bool concat(T more)
    {
        chars += String(more).chars;
        return true;
    }
    template <class T> String &operator+=(T more)
    {
        concat(more);
        return *this;
    }
    template <class T> String operator+(T more) const
    {
        return String(*this) += more;
    }
    friend String operator+(const char *a, const String &b)
    {
        return String(a) += b;
    }
    template <class T> friend if_number<T, String> operator+(T a, const String &b)
    {
        return String(a) += b;
    }

    int compareTo(const String &other) const
    {
        return chars.compare(other.chars);
    }
    bool equals(const String &other) const
    {
        return chars == other.chars;
    }
    bool equalsIgnoreCase(const String &other) const;
    friend bool operator==(const String &a, const String &b)
    {
        return a.equals(b);
    }
    friend bool operator!=(const String &a, const String &b)
    {
        return !a.equals(b);
    }
    friend bool operator<(const String &a, const String &b)
    {
        return a.chars < b.chars;
    }
    friend bool operator>(const String &a, const String &b)
    {
        return b < a;
    }
    friend bool operator<=(const String &a, const String &b)
    {
        return !(b < a);
    }
    friend bool operator>=(const String &a, const String &b)
    {
        return !(a < b);
    }
    bool startsWith(const String &part, unsigned from = 0) const
    {
        return chars.rfind(part.chars, from) == from;
    }
    bool endsWith(const String &part) const;
    int indexOf(const String &part, unsigned from = 0) const
    {
        return static_cast<int>(chars.find(part.chars, from));
    }
    int indexOf(char c, unsigned from = 0) const
    {
        return indexOf(String(c), from);
    }
    int lastIndexOf(const String &part, unsigned from = ~0U) const
    {
        return static_cast<int>(chars.rfind(part.chars, from));
    }
    int lastIndexOf(char c, unsigned from = ~0U) const
    {
        return lastIndexOf(String(c), from);
    }

    String substring(unsigned from, unsigned to = ~0U) const;
    void replace(const String &part, const String &with);
    void replace(char c, char with)
    {
        replace(String(c), String(with));
    }
    void remove(unsigned from, unsigned count = ~0U);
    void toLowerCase();
    void toUpperCase();
    void trim();

  private:
    std::string chars;
};

#endif
