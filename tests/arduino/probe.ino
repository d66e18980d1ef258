// The example, with the change that the environment's PROBE names.
#include <SPI.h>

static bool is(const char *name)
{
    return String(getenv("PROBE")) == name;
}

static int readBusy(uint8_t pin)
{
    return is("no-wait") ? HIGH : digitalRead(pin);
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
#include "../../scenarios/arduino/square.ino"
#undef digitalRead
#undef SPI
} // namespace example

static void printText()
{
    String text = F("  one two ");
    text.trim();
    text.replace("two", "2");
    text += '!';
    Serial.println("[" + text + "]" + text.indexOf('2') + text.indexOf("x") + text.substring(1, 3));
    Serial.print(255, HEX);
    Serial.print(uint8_t{7});
    Serial.print(-1.256);
    Serial.printf(" %ld %s\n", map(5, 0, 10, 0, 100), String(255, HEX).c_str());
}

void setup()
{
    example::setup();
    if (is("stuck")) {
        digitalWrite(example::RST_PIN, LOW);
        example::waitWhileBusy();
    }
    if (is("text"))
        printText();
    if (is("exit"))
        exit(EXIT_FAILURE);
    if (is("spin"))
        while (1)
            ;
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
