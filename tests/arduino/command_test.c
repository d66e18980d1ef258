/* `vpanel arduino`: how it builds a sketch, and what the boards add. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/shell.h"

#define T8 " --panel gdew0154t8 --pins cs=10,dc=9,rst=8,busy=7"
/* The example's functions, without its setup and loop. */
#define DRIVER                                                                                     \
    "#define setup drawSquare\n#define loop unused\n#include \"square.h\"\n#undef setup\n#undef "  \
    "loop\n"

static void expect(const char *words, int status)
{
    if (shell(words) != status)
        fail_msg("%s: %s%s", words, out, err);
}

static void run_sketch(const char *text, const char *options, int status)
{
    char words[400];
    write_text("a.ino", text);
    snprintf(words, sizeof words,
             "cp \"$PROJECT\"/scenarios/arduino/square.ino square.h && vpanel arduino a.ino" T8
             "%s",
             options);
    expect(words, status);
}

TEST(tabs_sources_and_libraries_are_found_and_rebuilt_when_they_change)
{
    expect("mkdir -p 'my book/App/src/deep' 'my book/libraries/Old/utility' more/New/src/impl", 0);
    write_text("my book/App/App.ino",
               "#include <SPI.h>\n#include <Old.h>\nint own();\nvoid setup() { SPI.transfer(0); "
               "Serial.print(tab() + own() + old()); exit(0); }\nvoid loop() {}\n");
    write_text("my book/App/Tab.ino", "int tab() { return 1000; }\n");
    write_text("my book/App/src/deep/own.cpp", "int own() { return 200; }\n");
    write_text("my book/libraries/Old/Old.h", "extern \"C\" int old();\n");
    write_text("my book/libraries/Old/unused.cpp", "#include <WiFi.h>\n");
    write_text("my book/libraries/Old/utility/a.c",
               "#include <New.h>\nint old(void) { int class = 30; return class + newer(); }\n");
    write_text("more/New/src/New.h", "#define LAST 4\nint newer(void);\n");
    write_text("more/New/src/impl/b.c", "#include \"New.h\"\nint newer(void) { return LAST; }\n");
    const char *command =
        "vpanel arduino 'my book/App' --libraries more --panel gdew0154t8 --pins dc=9";
    expect(command, 0);
    assert_string_equal(out, "1234");
    /* With the compiler gone, only the cache can serve. */
    expect(
        "PATH=/none; vpanel arduino 'my book/App' --libraries more --panel gdew0154t8 --pins dc=9",
        0);
    write_text("more/New/src/New.h", "#define LAST 5\nint newer(void);\n");
    expect(command, 0);
    assert_string_equal(out, "1235");
    write_text("more/New/src/impl/b.c", "int other(void) { return 0; }\n");
    expect("rm 'my book/libraries/Old/unused.cpp'", 0);
    expect(command, 2);
    assert_contains(err, "undefined reference to newer");
}

TEST(functions_are_declared_where_they_are_first_used)
{
    run_sketch("\xef\xbb\xbf#include <SPI.h>\r\n"
               "void early() {}\r\n"
               "struct Point { int x; int late() { return twice(x); } };\r\n"
               "const char *page = R\"(\n# void no() { )\";\n"
               "int (*hook)(int) = twice;\n"
               "#if 0\nUnknown off() {}\n#endif\n"
               "void setup() { SPI.transfer('}'); show(made(), \"{\"); show(same(3)); "
               "show(hook(__LINE__)); exit(0); }\n"
               "static int twice(int x) { return 2 * x; }\n"
               "Point made(int x = 4) { return {x}; }\n"
               "template <class T> T same(T x) { return x; }\n"
               "void show(int x) { Serial.print(x); }\n"
               "void\nshow(Point p, /* ) */ const char *s)\n{ Serial.print(s); show(p.late()); }\n"
               "bool operator==(Point a, Point b) { return a.x == b.x; }\n"
               "void loop() {}\n",
               " --pins dc=9", 0);
    assert_string_equal(out, "{8320");
}

TEST(a_name_may_mean_something_else_first_and_a_return_may_be_missing)
{
    run_sketch("#include <SPI.h>\nint index = 1, y1 = 2;\nstruct Config { int update; };\ntypedef "
               "struct { int x; } Point;\n"
               "void setup() { SPI.transfer(0); update({3}); plain(); exit(0); }\n"
               "int update(Point p) { Serial.print(p.x + index + y1); }\nextern \"C\" void plain() "
               "{ Serial.print('c'); }\nvoid loop() {}\n",
               " --pins dc=9", 0);
    assert_string_equal(out, "6c");
}

TEST(a_library_wins_over_the_hosts_names_and_over_a_copy_of_its_header)
{
    expect("mkdir -p lib/A lib/Sum", 0);
    write_text("lib/A/Sum.h", "#error a copy\n");
    write_text("lib/Sum/Sum.h", "extern \"C\" int crc32(), warn();\n");
    write_text("lib/Sum/both.c", "int crc32(void) { return 40; }\nint warn(void) { return 2; }\n");
    run_sketch("#include <SPI.h>\n#include <Sum.h>\nvoid setup() { SPI.transfer(0); "
               "Serial.print(crc32() + warn()); }\nvoid loop() {}\n",
               " --pins dc=9 --libraries lib", 0);
    assert_string_equal(out, "42");
}

TEST(a_crash_has_its_line_and_leaves_the_outputs)
{
    run_sketch(
        "int *volatile wild;\nvoid poke()\n{ delay(*wild); }\nvoid setup() { poke(); }\nvoid "
        "loop() {}\n",
        " --png crash.png", 1);
    assert_contains(err, "a.ino:3: error: the sketch crashed: Segmentation fault [firmware-crash]");
    assert_contains(err, "from a.ino:4 setup");
    expect("test -s crash.png", 0);
}

TEST(a_fixed_delay_stays_one_in_a_recording_beside_an_interrupt)
{
    run_sketch(DRIVER "void ignore() {}\nvoid setup() { startPanel(); attachInterrupt(7, ignore, "
                      "RISING); command(POF); delay(900); command(PON); while (!digitalRead(7)) {} "
                      "command(POF); }\nvoid loop() {}\n",
               " --record a.vpt && cat a.vpt", 0);
    assert_contains(out, "cmd 02\ndelay 900");
    assert_contains(out, "ms\ncmd 04\nwait\n");
}

TEST(what_does_not_build_gives_2_and_the_cause)
{
    run_sketch("#include <Absent.h>\n", "", 2);
    assert_contains(err, "Absent.h: No such file or directory\n  no library has that header");
    run_sketch("void setup() {}\n", "", 2);
    assert_contains(err, "undefined reference to loop");
    run_sketch("", " --board mega", 2);
    assert_contains(err, "uno, esp32 or pico");
    run_sketch("", " --libraries none", 2);
    assert_contains(err, "none is not a folder");
    expect("vpanel arduino none.ino" T8, 2);
    assert_contains(err, "none.ino: cannot open");
}

TEST(deep_sleep_keeps_only_rtc_data_and_the_panel)
{
    run_sketch(DRIVER
               "RTC_DATA_ATTR int kept = 5;\nint lost = 7;\nString built = \"a\";\n"
               "void setup() {\n"
               "  static int local = millis() + 1;\n"
               "  Serial.printf(\"%d %d %s %d %d|\", kept++, lost++, (built += \"b\").c_str(), "
               "local++, esp_sleep_get_wakeup_cause() == ESP_SLEEP_WAKEUP_TIMER);\n"
               "  startPanel(); command(POF); waitWhileBusy();\n"
               "  esp_sleep_enable_timer_wakeup(250e6); esp_deep_sleep_start();\n"
               "}\nvoid loop() {}\n",
               " --board esp32", 0);
    assert_string_equal(out, "5 7 ab 1 0|6 7 ab 1 1|7 7 ab 1 1|");
    assert_contains(err, "sleeps until after 10 minutes");
}

/* Power-on takes 56 ms. */
TEST(busy_interrupts_a_delay_a_spin_a_semaphore_and_a_light_sleep)
{
    run_sketch(
        DRIVER
        "volatile unsigned long rose;\nSemaphoreHandle_t done = xSemaphoreCreateBinary();\n"
        "void IRAM_ATTR onBusy() { rose = millis(); xSemaphoreGiveFromISR(done, nullptr); }\n"
        "void setup() {\n"
        "  startPanel(); attachInterrupt(digitalPinToInterrupt(BUSY_PIN), onBusy, RISING);\n"
        "  for (int way = 0; way < 5; way++) {\n"
        "    command(POF); waitWhileBusy(); rose = 0; xSemaphoreTake(done, 0);\n"
        "    unsigned long began = millis(); command(PON);\n"
        "    if (way == 0) vTaskDelay(pdMS_TO_TICKS(500));\n"
        "    if (way == 1) while (!rose) {}\n"
        "    if (way == 2) xSemaphoreTake(done, portMAX_DELAY);\n"
        "    if (way == 3) { esp_sleep_enable_ext0_wakeup(GPIO_NUM_7, HIGH); "
        "esp_light_sleep_start(); }\n"
        "    if (way == 4) { noInterrupts(); delay(205); interrupts(); }\n"
        "    Serial.printf(\"%lu \", (rose - began) / 10);\n"
        "  }\n  command(POF);\n}\nvoid loop() {}\n",
        " --board esp32", 0);
    assert_string_equal(out, "5 5 5 5 20 ");
}

TEST(a_port_reaches_the_panel_on_its_pins_and_in_bulk)
{
    const char *sketch =
        DRIVER "SPIClassRP2040 port(spi1, 12, 13, 14, 15);\n"
               "void setup() {\n"
               "  startPanel(); const uint16_t words[] = {0x0800, 0x1000}; command(TRES);\n"
               "  *portOutputRegister(digitalPinToPort(DC_PIN)) |= digitalPinToBitMask(DC_PIN);\n"
               "  gpio_put(CS_PIN, 0); spi_write16_blocking(&port, words, 2); gpio_put(CS_PIN, 1); "
               "command(POF);\n"
               "}\nvoid loop() {}\n";
    run_sketch(sketch, ",sck=GP14 --board pico --record a.vpt && cat a.vpt", 0);
    assert_contains(out, "cmd 61\ndata 08 00 10 00\n");
    run_sketch(sketch, ",sck=GP18 --board pico --record a.vpt; cat a.vpt", 0);
    assert_null(strstr(out, "data 08"));
}

TEST(an_sram_on_the_bus_is_pointed_out_or_emulated)
{
    const char *sketch =
        DRIVER "void sram(uint8_t instruction) { digitalWrite(6, LOW); SPI.write(instruction); "
               "SPI.write16(0x1234); }\n"
               "void setup() {\n"
               "  digitalWrite(6, HIGH); pinMode(6, OUTPUT); startPanel();\n"
               "  sram(2); for (int i = 0; i < 2888; i++) SPI.write(i); digitalWrite(6, HIGH);\n"
               "  sram(3); uint8_t next = SPI.transfer(0); command(DTM1);\n"
               "  for (int i = 0; i < 200; i++) { digitalWrite(DC_PIN, HIGH); digitalWrite(CS_PIN, "
               "LOW); next = SPI.transfer(next); digitalWrite(CS_PIN, HIGH); }\n"
               "  digitalWrite(6, HIGH); Serial.print(next); command(POF);\n"
               "}\nvoid loop() {}\n";
    run_sketch(sketch, "", 0);
    assert_contains(err, "warning: 3096 bytes went to another chip on the bus, selected by pin 6");
    run_sketch(sketch, ",sram=6 --strict", 0);
    assert_string_equal(out, "201");
}

TEST(te_is_polled_interrupts_and_is_missed_if_it_is_off)
{
    write_text(
        "te.ino",
        "#include <SPI.h>\nvolatile int frames;\nvoid count() { frames++; }\n"
        "void setup() { pinMode(9, OUTPUT); SPI.begin(); SPI.transfer(0x11); delay(120);\n"
        "SPI.transfer(0x34); attachInterrupt(2, count, RISING); delay(1000);\n"
        "while (!digitalRead(2)); while (digitalRead(2)); long from = micros();\n"
        "while (!digitalRead(2)); Serial.print(frames); Serial.print(' ');\n"
        "Serial.print((micros() - from) / 100); for (int n = frames; frames == n;); exit(0); }\n"
        "void loop() {}\n");
    expect("vpanel arduino te.ino --panel " ILI9341 " --pins dc=9,te=2", 1);
    assert_contains(err, "TE will never come");
    expect("sed 's/0x34/0x35); SPI.transfer(0/' te.ino >on.ino;"
           "vpanel arduino on.ino --panel " ILI9341 " --pins dc=9,te=2",
           0);
    assert_string_equal(out, "72 140"); /* 70.3 Hz, and low for 320 of 324 lines */
    expect("vpanel arduino on.ino --panel gdew0154t8 --pins dc=9,te=2", 2);
}

RUN_TESTS(T(tabs_sources_and_libraries_are_found_and_rebuilt_when_they_change),
          T(functions_are_declared_where_they_are_first_used),
          T(a_name_may_mean_something_else_first_and_a_return_may_be_missing),
          T(a_library_wins_over_the_hosts_names_and_over_a_copy_of_its_header),
          T(a_crash_has_its_line_and_leaves_the_outputs),
          T(a_fixed_delay_stays_one_in_a_recording_beside_an_interrupt),
          T(what_does_not_build_gives_2_and_the_cause),
          T(deep_sleep_keeps_only_rtc_data_and_the_panel),
          T(busy_interrupts_a_delay_a_spin_a_semaphore_and_a_light_sleep),
          T(a_port_reaches_the_panel_on_its_pins_and_in_bulk),
          T(an_sram_on_the_bus_is_pointed_out_or_emulated),
          T(te_is_polled_interrupts_and_is_missed_if_it_is_off))
