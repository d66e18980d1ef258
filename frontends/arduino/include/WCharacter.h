/* Arduino's names for the classes of characters. */
#ifndef VPANEL_ARDUINO_WCHARACTER_H
#define VPANEL_ARDUINO_WCHARACTER_H

#include <ctype.h>

#define VPANEL_CHARACTER_CLASS(name, test)                                                         \
    inline bool name(int c)                                                                        \
    {                                                                                              \
        return test(static_cast<unsigned char>(c)) != 0;                                           \
    }

VPANEL_CHARACTER_CLASS(isAlpha, isalpha)
VPANEL_CHARACTER_CLASS(isAlphaNumeric, isalnum)
VPANEL_CHARACTER_CLASS(isAscii, isascii)
VPANEL_CHARACTER_CLASS(isControl, iscntrl)
VPANEL_CHARACTER_CLASS(isDigit, isdigit)
VPANEL_CHARACTER_CLASS(isGraph, isgraph)
VPANEL_CHARACTER_CLASS(isHexadecimalDigit, isxdigit)
VPANEL_CHARACTER_CLASS(isLowerCase, islower)
VPANEL_CHARACTER_CLASS(isPrintable, isprint)
VPANEL_CHARACTER_CLASS(isPunct, ispunct)
VPANEL_CHARACTER_CLASS(isSpace, isspace)
VPANEL_CHARACTER_CLASS(isUpperCase, isupper)
VPANEL_CHARACTER_CLASS(isWhitespace, isblank)

#endif
