/*
 * An Arduino sketch for the 8-bit TFT shield: it prints the chip's ID, and draws red, green and
 * blue bands.
 *
 *   vpanel avr shield.elf --panel spfd5408b-240x320 --pins db=shield --png glass.png
 */
#include <Arduino.h>
#include <avr/sleep.h>

static const uint8_t RD = A0, WR = A1, RS = A2, CS = A3, RST = A4;
static const uint8_t DATA[] = {8, 9, 2, 3, 4, 5, 6, 7};
static const uint16_t ID = 0x00, DISPLAY_CONTROL = 0x07, X = 0x20, Y = 0x21, GRAM = 0x22;
static const uint16_t DISPLAY_ON = 0x112, BAND_PIXELS = 240U * 320UL / 3;

/* Both bytes of each are the same, so that a fill needs only strobes. */
static const uint16_t BANDS[] = {0xe0e0, 0x0707, 0x1818};

/* Scan and entry modes, gamma, and then the supplies. */
static const uint16_t SET_UP[][2] = {
    {0x01, 0x0100}, {0x03, 0x1030}, {0x08, 0x0202}, {0x60, 0x2700}, {0x61, 0x0001}, {0x30, 0x0b0d},
    {0x31, 0x1923}, {0x32, 0x1c26}, {0x33, 0x261c}, {0x34, 0x2419}, {0x35, 0x0d0b}, {0x36, 0x1006},
    {0x37, 0x0610}, {0x38, 0x0706}, {0x39, 0x0304}, {0x3a, 0x0e05}, {0x3b, 0x0e01}, {0x3c, 0x010e},
    {0x3d, 0x050e}, {0x3e, 0x0403}, {0x3f, 0x0607}, {0x11, 0x0001}, {0x12, 0x018d}, {0x13, 0x1400},
    {0x29, 0x000e}, {0x10, 0x12b0}};

static void putByte(uint8_t value)
{
    static uint8_t onBus;
    for (uint8_t i = 0; value != onBus && i < sizeof DATA; i++)
        digitalWrite(DATA[i], bitRead(value, i));
    onBus = value;
    digitalWrite(WR, LOW);
    digitalWrite(WR, HIGH);
}

static void putWord(uint16_t value)
{
    putByte(highByte(value));
    putByte(lowByte(value));
}

static void putIndex(uint16_t index)
{
    digitalWrite(RS, LOW);
    putWord(index);
    digitalWrite(RS, HIGH);
}

static void setRegister(uint16_t index, uint16_t value)
{
    putIndex(index);
    putWord(value);
}

static void setBusMode(uint8_t mode)
{
    for (uint8_t i = 0; i < sizeof DATA; i++)
        pinMode(DATA[i], mode);
}

static uint8_t getByte()
{
    uint8_t value = 0;
    digitalWrite(RD, LOW);
    for (uint8_t i = 0; i < sizeof DATA; i++)
        bitWrite(value, i, digitalRead(DATA[i]));
    digitalWrite(RD, HIGH);
    return value;
}

static uint16_t readId()
{
    putIndex(ID);
    setBusMode(INPUT);
    uint16_t high = getByte();
    uint16_t id = high << 8 | getByte();
    setBusMode(OUTPUT);
    return id;
}

void setup()
{
    Serial.begin(115200);
    for (uint8_t pin = RD; pin <= RST; pin++) {
        digitalWrite(pin, pin != RST);
        pinMode(pin, OUTPUT);
    }
    setBusMode(OUTPUT);
    delay(10);
    digitalWrite(RST, HIGH);
    delay(50);
    digitalWrite(CS, LOW);
    Serial.print("ID ");
    Serial.println(readId(), HEX);
    for (uint8_t i = 0; i < sizeof SET_UP / sizeof SET_UP[0]; i++)
        setRegister(SET_UP[i][0], SET_UP[i][1]);
    delay(80);
}

void loop()
{
    setRegister(X, 0);
    setRegister(Y, 0);
    putIndex(GRAM);
    for (uint8_t band = 0; band < sizeof BANDS / sizeof BANDS[0]; band++)
        for (uint16_t i = 0; i < BAND_PIXELS; i++)
            putWord(BANDS[band]);
    setRegister(DISPLAY_CONTROL, DISPLAY_ON);
    digitalWrite(CS, HIGH);
    noInterrupts();
    sleep_mode();
}
