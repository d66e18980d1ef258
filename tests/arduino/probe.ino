// The example, with the change that the environment's PROBE names.
#include <SPI.h>

const uint8_t RESET_PIN = 8;

static bool is(const char *name)
{
    return String(getenv("PROBE")) == name;
}

static int readBusy(uint8_t pin)
{
    return is("no-wait") ? HIGH : digitalRead(pin);
}

static void writePin(uint8_t pin, uint8_t level)
{
    if (is("pull-up") && pin == RESET_PIN)
        pinMode(pin, level == LOW ? OUTPUT : INPUT);
    if (!is("low-cs") || pin != SS)
        digitalWrite(pin, level);
}

static struct {
    void begin()
    {
    }
    void beginTransaction(SPISettings settings)
    {
        settings.data_mode = is("mode-3") ? SPI_MODE3 : SPI_MODE0;
        settings.clock_hz *= is("too-fast") ? 20 : 1;
        SPI.beginTransaction(settings);
        pinMode(A0, OUTPUT);
        pinMode(A1, OUTPUT);
    }
    void transfer(uint8_t value)
    {
        if (is("bit-bang"))
            shiftOut(A0, A1, MSBFIRST, value);
        else
            SPI.transfer(value);
    }
} port;

namespace example
{
#define SPI port
#define digitalRead readBusy
#define digitalWrite writePin
#include "../../scenarios/arduino/square.ino"
#undef digitalWrite
#undef digitalRead
#undef SPI
} // namespace example

static struct Early {
    Early()
    {
        if (is("global"))
            example::setup();
    }
} early;

// Nearly all of its time is inside malloc and free.
static void spinInLibc()
{
    static void *volatile blocks[64];
    for (size_t i = 0;; i++) {
        free(blocks[i % 64]);
        blocks[i % 64] = malloc(2000 + i * 7919 % 50000);
    }
}

// An 8080 bus, with its data lines from pin 20 up.
const uint8_t RD = A0, WR = A1, RS = A2, DB0 = 20, LINES = 8;

static void setBus(uint8_t mode)
{
    for (uint8_t line = 0; line < LINES; line++)
        pinMode(DB0 + line, mode);
}

// The data come late in the strobe, as some drivers have it.
static void putWord(uint8_t rs, uint16_t value)
{
    digitalWrite(RS, rs);
    for (uint8_t part : {highByte(value), lowByte(value)}) {
        digitalWrite(WR, LOW);
        for (uint8_t line = 0; line < LINES; line++)
            digitalWrite(DB0 + line, bitRead(part, line));
        digitalWrite(WR, HIGH);
    }
}

static uint8_t getByte()
{
    int value = 0;
    digitalWrite(RD, LOW);
    for (uint8_t line = 0; line < LINES; line++)
        value |= digitalRead(DB0 + line) << line;
    digitalWrite(RD, HIGH);
    return lowByte(value);
}

static uint16_t getWord(uint16_t index, uint8_t dummies)
{
    putWord(LOW, index);
    digitalWrite(RS, HIGH);
    setBus(INPUT);
    uint16_t value = 0;
    for (int i = 0; i < 2 * (dummies + 1); i++)
        value = word(lowByte(value), getByte());
    setBus(OUTPUT);
    return value;
}

static void driveTft()
{
    const uint16_t DEVICE_CODE = 0x00, X = 0x20, Y = 0x21, GRAM = 0x22;
    for (uint8_t pin : {RD, WR, RS}) {
        digitalWrite(pin, HIGH);
        pinMode(pin, OUTPUT);
    }
    setBus(OUTPUT);
    delay(50);
    Serial.println(getWord(DEVICE_CODE, 0), HEX);
    putWord(LOW, GRAM);
    putWord(HIGH, 0x1234);
    for (uint16_t index : {X, Y}) {
        putWord(LOW, index);
        putWord(HIGH, 0);
    }
    Serial.println(getWord(GRAM, 1), HEX);
}

void setup()
{
    if (is("tft"))
        return driveTft();
    if (is("late"))
        delay(700000);
    if (!is("global"))
        example::setup();
    if (is("stuck")) {
        digitalWrite(example::RST_PIN, LOW);
        example::waitWhileBusy();
    }
    if (is("exit"))
        exit(EXIT_FAILURE);
    if (is("spin"))
        while (1)
            ;
    if (is("spin-in-libc"))
        spinInLibc();
    while (is("sleep"))
        delay(1000);
}

void loop()
{
    if (is("again")) {
        delay(200000);
        example::setup();
    }
}
