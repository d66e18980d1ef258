// Prints what the core makes of text and numbers. It builds for an Uno too, and prints the same.
struct Glass {
    static const uint16_t WIDTH = 152; // has no address
};

class Script : public Stream
{
  public:
    explicit Script(const char *text) : rest(text)
    {
    }
    int available() override
    {
        return static_cast<int>(strlen(rest));
    }
    int peek() override
    {
        return *rest != '\0' ? *rest : -1;
    }
    int read() override
    {
        return *rest != '\0' ? *rest++ : -1;
    }
    size_t write(uint8_t) override
    {
        return 0;
    }

  private:
    const char *rest;
};

const char FIRST[] PROGMEM = "first", SECOND[] PROGMEM = "second";
const char *const NAMES[] PROGMEM = {FIRST, SECOND};
const uint16_t WORDS[] PROGMEM = {1, 0xfffe};

template <class T> void show(T value)
{
    Serial.print(value);
    Serial.write('|');
}

void showNumbers()
{
    char text[20];
    Serial.print(2.5, 0);
    show(-1.256);
    show(5e9);
    show(-INFINITY);
    show(-NAN);
    show(String(2.5, 0));
    show(dtostrf(0.25, -5, 1, text));
    Serial.print(255, HEX);
    Serial.print(65, 0);
    show(uint8_t{7});
    show(itoa(-12, text, DEC));
    show(ultoa(255, text, HEX));
    show(B00101 + B11111111);
    show(word(1, 2));
    show(abs(7UL));
    show(map(5, 0, 10, 0, 100));
    Serial.println(Glass::WIDTH);
}

void showStrings()
{
    byte bytes[3];
    String text = F("  one two ");
    text.trim();
    text.replace("two", "2");
    text += '!';
    show("[" + text + "]" + text.indexOf('2') + text.indexOf("x") + text.substring(1, 3));
    show(text.indexOf(32));
    show(text.startsWith("ne", 1) && !text.startsWith("on", 1) && text >= "one" && text <= "p");
    text.getBytes(bytes, sizeof bytes, 4);
    show(reinterpret_cast<char *>(bytes));
    for (char c : text)
        Serial.print(isDigit(c) ? 'd' : isWhitespace(c) ? 'w' : isAlpha(c) ? 'a' : '?');
    text = 12;
    text += Glass::WIDTH;
    Serial.println(3 + text);
}

void showReading()
{
    char text[10] = "";
    Script script("x=-12-3, y=1.5.2;key:abcdef\nrest");
    show(script.parseInt());
    show(script.parseInt());
    show(script.parseFloat());
    show(script.find(const_cast<char *>("key:")));
    show(script.readBytes(text, 2));
    show(text);
    show(script.readStringUntil('\n'));
    script.setTimeout(300);
    unsigned long began_ms = millis();
    show(script.readString());
    show((millis() - began_ms + 50) / 100);
    show(strcpy_P(text, reinterpret_cast<const char *>(pgm_read_word(&NAMES[1]))));
    Serial.println(pgm_read_word(&WORDS[1]));
}

void setup()
{
    Serial.begin(115200, SERIAL_8N1);
    showNumbers();
    showStrings();
    showReading();
    Serial.write(0);
}

void loop()
{
}
