/* Arduino's String. */
#ifndef VPANEL_ARDUINO_WSTRING_H
#define VPANEL_ARDUINO_WSTRING_H

#include <string>

class __FlashStringHelper;
#define F(text) (reinterpret_cast<const __FlashStringHelper *>(text))

class String
{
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
    long toInt() const;
    double toDouble() const;
    float toFloat() const
    {
        return static_cast<float>(toDouble());
    }

    template <class T> bool concat(const T &more)
    {
        chars += String(more).chars;
        return true;
    }
    template <class T> String &operator+=(const T &more)
    {
        concat(more);
        return *this;
    }
    template <class T> String operator+(const T &more) const
    {
        return String(*this) += more;
    }
    friend String operator+(const char *a, const String &b)
    {
        return String(a) += b;
    }
    friend String operator+(char a, const String &b)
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
    bool startsWith(const String &part) const
    {
        return chars.rfind(part.chars, 0) == 0;
    }
    bool endsWith(const String &part) const;
    template <class T> int indexOf(const T &part, unsigned from = 0) const
    {
        return static_cast<int>(chars.find(String(part).chars, from));
    }
    template <class T> int lastIndexOf(const T &part, unsigned from = ~0U) const
    {
        return static_cast<int>(chars.rfind(String(part).chars, from));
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
