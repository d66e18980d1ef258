/* Captures with more than the display in them, or with their channels in an unusual form. */
#include <stdlib.h>
#include <string.h>

#include "core/text.h"
#include "tests/support/analyser.h"

#define SCRIPT "+9 c61 d98 d00 c04 d17 c12 +9"
#define WORDS "c61 d98 d00 c04 d17 c12"
#define MOST_SAMPLES 2000
#define SPI_LINES 4 /* SCK, MOSI, CS and DC */

static uint16_t samples[MOST_SAMPLES];
static size_t count;

static void add_spi(unsigned first_line, const char *script, size_t from)
{
    const recording *r = record(script);
    for (size_t i = 0, at = 0; at < MOST_SAMPLES; at++) {
        i += i + 1 < r->count && r->changes[i + 1].sample + from == at;
        samples[at] |= (uint16_t)((r->changes[i].levels & (BIT(SPI_LINES) - 1)) << first_line);
    }
    count = MAX(count, from + r->end);
}

static void start_with_display(void)
{
    memset(samples, 0, sizeof samples);
    count = 0;
    add_spi(0, SCRIPT, 0);
}

/* START, three acknowledged bytes and STOP, as SCL + 2 x SDA. */
static void add_i2c(unsigned first_line)
{
    size_t at = 0;
    for (const char *level = "3310"; *level != '\0'; level++)
        samples[at++] |= (uint16_t)((*level - '0') << first_line);
    for (const char *bit = "011110000"
                           "000000000"
                           "101011110"
                           "0";
         *bit != '\0'; bit++)
        for (int phase = 0; phase < (bit[1] != '\0' ? 3 : 2); phase++)
            samples[at++] |= (uint16_t)(((phase == 1) | (*bit - '0') << 1) << first_line);
    count = MAX(count, at + 2);
    for (; at < MOST_SAMPLES; at++)
        samples[at] |= (uint16_t)(3 << first_line);
}

static void write_table(const char *titles, unsigned lines, const char *low, const char *high)
{
    FILE *file = fopen("a.csv", "w");
    fprintf(file, "Time [us],%s\n", titles);
    for (size_t at = 0; at < count; at++) {
        fprintf(file, "%zu", at);
        for (unsigned line = 0; line < lines; line++)
            fprintf(file, ",%s%s", samples[at] >> line & 1 ? high : low,
                    strlen(low) > 3 ? &"123456789"[at % 9] : "");
        fputc('\n', file);
    }
    fclose(file);
}

TEST(i2c_is_refused_as_such_or_passed_over)
{
    static const char *const titles[] = {"SCL,SDA", "D0,D1"};
    memset(samples, 0, sizeof samples);
    add_i2c(0);
    for (size_t i = 0; i < COUNT_OF(titles); i++) {
        write_table(titles[i], 2, "0", "1");
        assert_contains(words_of("a.csv", NULL, NULL), "carry I2C; no chip here has an I2C bus");
    }
    assert_contains(words_of("a.csv", "map", "clk=D0,mosi=D1"), "D0 and D1 carry I2C");
    start_with_display();
    add_i2c(SPI_LINES);
    write_table("CLK,DIN,CS,DC,SCL,SDA", 6, "0", "1");
    assert_string_equal(words_of("a.csv", NULL, NULL), WORDS);
    assert_contains(remarks_of("a.csv", "gdew0154t8"),
                    "SCL and SDA carry I2C; they are passed over");
}

TEST(of_two_spi_buses_the_one_that_dc_follows_is_taken)
{
    start_with_display();
    add_spi(SPI_LINES, "+9 d55 daa d55 +9", 400);
    write_table("SPI2_SCK,SPI2_MOSI,SPI2_CS,DC,SPI1_SCK,SPI1_MOSI,SPI1_CS", 7, "0", "1");
    assert_string_equal(words_of("a.csv", NULL, NULL), WORDS);
    assert_contains(remarks_of("a.csv", "gdew0154t8"), "by the traffic, the display's is SPI2_SCK");
}

TEST(a_parallel_bus_is_not_offered_an_spi_map)
{
    uint64_t seed = 1;
    for (count = 0; count < 400; count++) /* the strobe is line 9 */
        samples[count] =
            (uint16_t)(count % 2 != 0 ? samples[count - 1] | BIT(9) : noise_next(&seed) % BIT(9));
    write_table("A,B,C,E,F,G,H,I,J,K", 10, "0", "1");
    assert_contains(words_of("a.csv", NULL, NULL),
                    "looks like a parallel bus. Try --map 'wr=K,rs=NAME,db=");
}

TEST(volts_fractions_and_a_packed_column_are_levels)
{
    start_with_display();
    write_table("SCK,MOSI,CS,DC", SPI_LINES, "0.0", "1.0");
    assert_string_equal(words_of("a.csv", NULL, NULL), WORDS);
    write_table("SCK,MOSI,CS,DC,RST\nus,V,V,V,V", SPI_LINES + 1, "-0.00", "1.80");
    assert_string_equal(words_of("a.csv", "map", "rst=none"), WORDS);
    write_table("SCK,MOSI,CS,DC", SPI_LINES, "0.000", "5.000");
    assert_contains(
        remarks_of("a.csv", "gdew0154t8"),
        "the levels are volts, with the threshold in the middle of their swing: SCK 2.5 V");
    FILE *file = fopen("a.csv", "w");
    fputs("Time (us),Data\n", file);
    for (size_t at = 0; at < count; at++)
        fprintf(file, "%zu,%u\n", at, samples[at]);
    fclose(file);
    assert_string_equal(words_of("a.csv", "map", "clk=0,mosi=1,cs=2,dc=3"), WORDS);
}

/* The first letter of a value is line 3. */
static void write_vector(const char *head, const char *levels, const char *between)
{
    FILE *file = fopen("a.vcd", "w");
    fputs(head, file);
    for (size_t at = 0; at < count; at++) {
        fprintf(file, "#%zu\nb", at);
        for (unsigned line = SPI_LINES; line-- > 0;)
            fputc(levels[samples[at] >> line & 1], file);
        fprintf(file, "%s!\n", between);
    }
    fclose(file);
}

TEST(a_vcd_may_have_any_range_weak_levels_and_half_a_header)
{
    start_with_display();
    write_vector("$timescale 1us $end $var wire 4 ! io [11:8] $end $enddefinitions $end\n", "LH",
                 " ");
    assert_string_equal(words_of("a.vcd", "map", "clk=io[8],mosi=io[9],cs=io[10],dc=io[11]"),
                        WORDS);
    assert_contains(words_of("a.vcd", "map", "clk=io[7]"), "no such bit");
    write_vector("$var wire 4 ! io[0:3] $end\n", "01", "\r\n");
    assert_string_equal(words_of("a.vcd", "map", "clk=io[3],mosi=io[2],cs=io[1],dc=io[0]"), WORDS);

    vp_error error;
    assert_null(
        replay_file("a.vcd", "gdew0154t8", "clk=io[3],mosi=io[2],cs=io[1],dc=io[0]", &error));
    assert_contains(error.message, "no $timescale; pass the rate of its ticks");
    vp_trace *trace = vp_trace_open("a.vcd", NULL);
    vp_machine *m = open_panel("gdew0154t8");
    assert_true(vp_trace_set(trace, "map", "clk=io[3],mosi=io[2],cs=io[1],dc=io[0]", NULL) &&
                vp_trace_set(trace, "sample-rate", "3kHz", NULL) && vp_trace_start(trace, m, NULL));
    while (vp_trace_step(trace, m, NULL) > VP_STEP_END)
        continue;
    assert_near((double)vp_now_ns(m), (double)(count - 1) * 1e9 / 3000, 1);
    vp_trace_close(trace);
    vp_close(m);
}

TEST(an_archive_may_be_cut_between_cursors_and_hold_its_decoder)
{
    static const char header[] =
        "version = 3\ntotal samples = 1000000\ntotal blocks = 1\nsamplerate = 1 MHz\nprobe0 = "
        "0\nprobe1 = 1\nprobe2 = 2\nprobe3 = 3\n";
    static const char decoders[] =
        "[{\"id\":\"1:uart\",\"channel\":[{\"rxtx\":3}]},{\"id\":\"1:spi\",\"channel\":[{\"mosi\":"
        "1},{\"clk\":0},{\"cs\":2}],\"options\":{\"bitorder\":\"lsb-first\"}}]";
    uint8_t bits[SPI_LINES][MOST_SAMPLES / BYTE_BITS] = {{0}};
    start_with_display();
    for (size_t at = 0; at < MOST_SAMPLES; at++)
        for (unsigned line = 0; line < SPI_LINES; line++)
            bits[line][at / BYTE_BITS] |=
                (uint8_t)(((unsigned)samples[at] >> line & 1U) << at % BYTE_BITS);
    const zip_member members[] = {
        {"header", header, strlen(header)}, {"decoders", decoders, strlen(decoders)},
        {"L-0/0", bits[0], sizeof bits[0]}, {"L-1/0", bits[1], sizeof bits[0]},
        {"L-2/0", bits[2], sizeof bits[0]}, {"L-3/0", bits[3], sizeof bits[0]}};
    write_zip("a.dsl", members, COUNT_OF(members));
    assert_string_equal(words_of("a.dsl", NULL, NULL), WORDS);
    assert_contains(remarks_of("a.dsl", "gdew0154t8"), "holds 2000 of its 1000000 samples");
    assert_contains(remarks_of("a.dsl", "gdew0154t8"), "3 changes only between bytes");
    assert_contains(remarks_of("a.dsl", "gdew0154t8"), "takes the lowest bit first");
}

TEST(busy_that_was_active_already_counts_from_the_command)
{
    static const char *const names[LINES] = {"SCK", "MOSI", "CS", "DC", "RST", "BUSY"};
    write_vcd("a.vcd", record("+9 r0 b0 +1000 r1 +20000 c04 +50000 b1 +1000"), "1us", names);
    assert_contains(remarks_of("a.vcd", "gdew0154t8"), "BUSY after PON (04h): 50.0");
}

RUN_TESTS(T(i2c_is_refused_as_such_or_passed_over),
          T(of_two_spi_buses_the_one_that_dc_follows_is_taken),
          T(a_parallel_bus_is_not_offered_an_spi_map),
          T(volts_fractions_and_a_packed_column_are_levels),
          T(a_vcd_may_have_any_range_weak_levels_and_half_a_header),
          T(an_archive_may_be_cut_between_cursors_and_hold_its_decoder),
          T(busy_that_was_active_already_counts_from_the_command))
