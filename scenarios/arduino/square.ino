// A black square on the GDEW0154T8. Run it with --panel gdew0154t8 --pins cs=10,dc=9,rst=8,busy=7.
#include <SPI.h>

const uint8_t CS_PIN = 10, DC_PIN = 9, RST_PIN = 8, BUSY_PIN = 7;
const uint8_t PSR = 0x00, POF = 0x02, PON = 0x04, DSLP = 0x07, DTM1 = 0x10, DRF = 0x12, DTM2 = 0x13,
              TRES = 0x61;
const uint8_t SIDE = 152, MARGIN = 40, PIXELS_PER_BYTE = 8, WHITE = 0xff, BLACK = 0x00;
const uint8_t BLACK_AND_WHITE_FROM_OTP = 0x1f, SLEEP_KEY = 0xa5;
const uint8_t RESOLUTION[] PROGMEM = {SIDE, 0, SIDE};

void send(uint8_t dc, uint8_t value)
{
    digitalWrite(DC_PIN, dc);
    digitalWrite(CS_PIN, LOW);
    SPI.transfer(value);
    digitalWrite(CS_PIN, HIGH);
}

void command(uint8_t code)
{
    send(LOW, code);
}

void data(uint8_t value)
{
    send(HIGH, value);
}

void waitWhileBusy()
{
    while (digitalRead(BUSY_PIN) == LOW)
        delay(1);
}

void sendPlane(uint8_t code, uint8_t ink)
{
    command(code);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x += PIXELS_PER_BYTE)
            data(min(x, y) >= MARGIN && max(x, y) < SIDE - MARGIN ? ink : WHITE);
}

void startPanel()
{
    digitalWrite(CS_PIN, HIGH);
    pinMode(CS_PIN, OUTPUT);
    pinMode(DC_PIN, OUTPUT);
    pinMode(RST_PIN, OUTPUT);
    pinMode(BUSY_PIN, INPUT);
    SPI.begin();
    SPI.beginTransaction(SPISettings(4000000, MSBFIRST, SPI_MODE0));
    digitalWrite(RST_PIN, LOW);
    delay(10);
    digitalWrite(RST_PIN, HIGH);
    waitWhileBusy();
    command(PSR);
    data(BLACK_AND_WHITE_FROM_OTP);
    command(TRES);
    for (const uint8_t &value : RESOLUTION)
        data(pgm_read_byte(&value));
    command(PON);
    waitWhileBusy();
}

void setup()
{
    Serial.begin(115200);
    startPanel();
    sendPlane(DTM1, WHITE);
    sendPlane(DTM2, BLACK);
    unsigned long began_ms = millis();
    command(DRF);
    waitWhileBusy();
    Serial.println(String("The refresh took ") + (millis() - began_ms) + " ms");
    command(POF);
    waitWhileBusy();
    command(DSLP);
    data(SLEEP_KEY);
}

void loop()
{
}
