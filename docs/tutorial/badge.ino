// A badge on the GDEW0154T8. It has two mistakes, which docs/tutorial.md finds.
#include <SPI.h>

const uint8_t CS_PIN = 10, DC_PIN = 9, RST_PIN = 8, BUSY_PIN = 7;
const uint8_t PSR = 0x00, POF = 0x02, PON = 0x04, DTM1 = 0x10, DRF = 0x12, DTM2 = 0x13, TRES = 0x61;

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

void waitWhileBusy()
{
    while (digitalRead(BUSY_PIN) == LOW)
        delay(1);
}

void start()
{
    digitalWrite(CS_PIN, HIGH);
    pinMode(CS_PIN, OUTPUT);
    pinMode(DC_PIN, OUTPUT);
    pinMode(RST_PIN, OUTPUT);
    SPI.begin();
    digitalWrite(RST_PIN, LOW);
    delay(10);
    digitalWrite(RST_PIN, HIGH);
    waitWhileBusy();
    command(PSR);
    send(HIGH, 0x1f); // black and white, with the waveform from OTP
    command(TRES);
    send(HIGH, 152);
    send(HIGH, 0);
    send(HIGH, 152);
}

void show(uint8_t pattern)
{
    command(DTM1);
    for (int i = 0; i < 2888; i++)
        send(HIGH, 0xff);
    command(DTM2);
    for (int i = 0; i < 2888; i++)
        send(HIGH, i / 19 / 19 % 2 ? pattern : 0xff);
    // command(PON); waitWhileBusy();
    command(DRF);
    delay(6500);
}

void setup()
{
    start();
    show(0x00);
    show(0xf0);
    command(POF);
    waitWhileBusy();
}

void loop()
{
}
