// Clears the GDEW0154T8 and then blackens it, with delays that were timed on a desk in place of
// BUSY. A refresh takes 6 s there, and over 12 s at 0 C.
#include <SPI.h>

const uint8_t CS_PIN = 10, DC_PIN = 9, RST_PIN = 8;
const uint8_t PSR = 0x00, POF = 0x02, PON = 0x04, DTM1 = 0x10, DRF = 0x12, DTM2 = 0x13, TRES = 0x61;
const uint8_t SIDE = 152, WHITE = 0xff, BLACK = 0x00, BLACK_AND_WHITE_FROM_OTP = 0x1f;
const int PLANE_BYTES = SIDE * SIDE / 8, SHORT_MS = 100, REFRESH_MS = 6500;

void setup()
{
    digitalWrite(CS_PIN, HIGH);
    pinMode(CS_PIN, OUTPUT);
    pinMode(DC_PIN, OUTPUT);
    pinMode(RST_PIN, OUTPUT);
    delay(SHORT_MS);
    digitalWrite(RST_PIN, HIGH);
    delay(SHORT_MS);
    command(PSR);
    data(BLACK_AND_WHITE_FROM_OTP, 1);
    command(TRES);
    data(SIDE, 1);
    data(0, 1);
    data(SIDE, 1);
    command(PON);
    delay(SHORT_MS);
    show(WHITE);
    show(BLACK);
    command(POF);
}

void loop()
{
}

void show(uint8_t ink)
{
    command(DTM1);
    data(WHITE, PLANE_BYTES);
    command(DTM2);
    data(ink, PLANE_BYTES);
    command(DRF);
    delay(REFRESH_MS);
}

void command(uint8_t code)
{
    digitalWrite(DC_PIN, LOW);
    data(code, 1);
    digitalWrite(DC_PIN, HIGH);
}

void data(uint8_t value, int times)
{
    digitalWrite(CS_PIN, LOW);
    while (times-- > 0)
        SPI.transfer(value);
    digitalWrite(CS_PIN, HIGH);
}
