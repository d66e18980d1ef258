/* Reading text and numbers from a Stream. */
#include "Arduino.h"

constexpr int NOTHING = -1;

/* The next character, left unread, or NOTHING once the time is up. */
int Stream::await()
{
    unsigned long began_ms = millis();
    int c = peek();
    while (c < 0 && millis() - began_ms < timeout_ms)
        c = peek();
    return max(c, NOTHING);
}

String Stream::read_text(int end, size_t most)
{
    String text;
    while (text.length() < most && await() != NOTHING) {
        int c = read();
        if (c == end)
            break;
        text += static_cast<char>(c);
    }
    return text;
}

/* Skips to a digit or one of `signs`. A minus may only lead, and a point may come once. */
String Stream::read_number(const char *signs)
{
    String text;
    for (int c = await(); c != NOTHING; c = await()) {
        bool is_sign = c != '\0' && strchr(signs, c) != nullptr;
        if (isDigit(c) || (is_sign && (c == '-' ? text.isEmpty() : text.indexOf('.') < 0)))
            text += static_cast<char>(c);
        else if (!text.isEmpty())
            break;
        read();
    }
    return text;
}

bool Stream::find(const char *text)
{
    String seen;
    while (!seen.endsWith(text) && await() != NOTHING)
        seen += static_cast<char>(read());
    return seen.endsWith(text);
}

long Stream::parseInt()
{
    return read_number("-").toInt();
}

float Stream::parseFloat()
{
    return read_number("-.").toFloat();
}

static size_t copy_out(const String &text, void *buffer)
{
    memcpy(buffer, text.c_str(), text.length());
    return text.length();
}

size_t Stream::readBytes(void *buffer, size_t size)
{
    return copy_out(read_text(NOTHING, size), buffer);
}

size_t Stream::readBytesUntil(char end, void *buffer, size_t size)
{
    return copy_out(read_text(static_cast<uint8_t>(end), size), buffer);
}

String Stream::readString()
{
    return read_text(NOTHING, SIZE_MAX);
}

String Stream::readStringUntil(char end)
{
    return read_text(static_cast<uint8_t>(end), SIZE_MAX);
}
