/* One recording, saved as each tool saves it, must read as the same words. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/analyser.h"

#define SCRIPT "+9 c61 d98 o55 +300000 d00 c04"
#define WORDS "c61 d98 d00 c04"
#define MOST_SAMPLES 400000
#define ALL_NAMES "SCK, MOSI, CS, DC, RST, BUSY"

static const char *const names[LINES] = {"SCK", "MOSI", "CS", "DC", "RST", "BUSY"};
static uint8_t samples[MOST_SAMPLES];

static size_t take_samples(void)
{
    const recording *r = record(SCRIPT);
    for (size_t i = 0; i < r->count; i++)
        memset(samples + r->changes[i].sample, (int)r->changes[i].levels,
               r->end - r->changes[i].sample);
    return r->end;
}

static void assert_reads_whole(const char *path, const char *map)
{
    vp_error error;
    assert_string_equal(words_of(path, map != NULL ? "map" : NULL, map), WORDS);
    vp_machine *m = replay_file(path, "gdew0154t8", map, &error);
    if (m == NULL)
        fail_msg("%s", error.message);
    assert_near((double)vp_now_ns(m), (double)record(SCRIPT)->end * 1000, 3000);
    vp_close(m);
}

TEST(sigrok_archives_of_each_version_and_sample_size)
{
    static uint8_t wide[5 * MOST_SAMPLES];
    size_t count = take_samples();
    for (size_t unit = 1; unit <= 5; unit++) {
        char metadata[400];
        size_t first =
            8 * (unit - 1) + 1; /* the probes are in the last byte, and noise in the first */
        for (size_t i = 0; i < count; i++) {
            wide[i * unit] = (uint8_t)i;
            wide[i * unit + unit - 1] = samples[i];
        }
        snprintf(metadata, sizeof metadata,
                 "[device 1]\ncapturefile = logic-1\nsamplerate=1.000000 "
                 "MHz\nprobe%zu=SCK\nprobe%zu = MOSI\r\n"
                 "probe%zu=CS#\nprobe%zu=D/C\ntrigger1=0\nunitsize=%zu\n",
                 first, first + 1, first + 2, first + 3, unit);
        const zip_member chunked[] = {{"logic-1-2", wide + 77, count * unit - 77},
                                      {"version", "2", 1},
                                      {"metadata", metadata, strlen(metadata)},
                                      {"logic-1-1", wide, 77}};
        const zip_member whole[] = {
            {"version", "1", 1}, chunked[2], {"logic-1", wide, count * unit}};
        write_zip("chunked", chunked, COUNT_OF(chunked));
        write_zip("whole", whole, COUNT_OF(whole));
        assert_reads_whole("chunked", NULL);
        assert_reads_whole("whole", NULL);
        write_zip("gap", chunked, COUNT_OF(chunked) - 1);
        assert_contains(words_of("gap", NULL, NULL),
                        "gap: logic-1-1: the archive lacks this member");
    }
}

TEST(dsview_archives_in_blocks)
{
    static uint8_t bits[4][MOST_SAMPLES / 8];
    char header[300];
    char member_names[8][16];
    size_t count = take_samples();
    snprintf(header, sizeof header,
             "[version]\nversion = 3\n[header]\ntotal samples = %zu\nsamplerate = 1 MHz\n"
             "probe0 = Clk\nprobe2 = SDA\nprobe4 = nCS\nprobe6 = D/nC\n",
             count);
    zip_member members[9] = {{"header", header, strlen(header)}};
    for (size_t i = 0; i < 8; i++) {
        size_t line = i % 4;
        for (size_t at = 0; at < count; at++)
            bits[line][at / 8] |= (uint8_t)((samples[at] >> line & 1) << at % 8);
        snprintf(member_names[i], sizeof member_names[i], "L-%zu/%zu", 2 * line, i / 4);
        members[i + 1] =
            (zip_member){member_names[i], bits[line] + i / 4 * 7, i < 4 ? 7 : count / 8 - 6};
    }
    write_zip("a.dsl", members, COUNT_OF(members));
    assert_reads_whole("a.dsl", NULL);
    members[8].size -= 100;
    write_zip("a.dsl", members, COUNT_OF(members));
    assert_contains(words_of("a.dsl", NULL, NULL), "a.dsl: L-6/2: the archive lacks");
}

static uint8_t *put(uint8_t *at, uint64_t value, size_t size)
{
    store_little_endian(at, value, size);
    return at + size;
}

static size_t put_runs(uint8_t *at, unsigned line, size_t from, size_t to)
{
    size_t size = 0;
    for (size_t end = from; from < to; from = end) {
        while (end < to && ((samples[end] ^ samples[from]) & BIT(line)) == 0)
            end++;
        size_t number = end - from - 1;
        size_t shift = number < 64 ? 0 : 14;
        at[size++] = (uint8_t)(number >> shift | (shift > 0 ? 0x40 : 0));
        for (; shift > 0; shift -= 7)
            at[size++] = (uint8_t)((number >> (shift - 7) & 0x7f) | (shift > 7 ? 0x80 : 0));
    }
    return size;
}

static size_t put_channel(uint8_t *start, unsigned version, unsigned line, size_t count)
{
    const size_t cuts[] = {0, 13, 50, count};
    memcpy(start, "<SALEAE>", 9);
    uint8_t *at = put(put(put(start + 8, version, 4), 100, 4), 1, 1);
    at = put(put(put(put(put(at, 0x412e848000000000 /* 1e6 */, 8), 0, 8), 0, 8), 0, 2), 3, 8);
    for (size_t i = 0; i < 3; i++) {
        unsigned level = samples[cuts[i]] >> line & 1;
        at = put(put(at, cuts[i], 8), cuts[i + 1], 8);
        at = version == 2 ? put(at, level, 2)
                          : put(put(put(at, cuts[i + 1] - cuts[i], 8), 1000000, 8), 1, 8);
        size_t size = put_runs(at + 8, line, cuts[i], cuts[i + 1]);
        at = put(at, size, 8) + size;
        at = version == 2 ? at : put(put(put(put(at, 1, 8), 0, 8), 0, 8), level, 4);
    }
    return (size_t)(at - start);
}

TEST(saleae_archives_of_both_versions)
{
    static const char meta[] =
        "{\"data\": {\"rowsSettings\": [{\"name\": \"SCK\", \"channel\": {\"type\": \"Analog\", "
        "\"deviceChannel\": 1}},"
        "{\"name\": \"SCK\", \"channel\": {\"type\": \"Digital\", \"deviceChannel\": 0}}, "
        "{\"name\": \"MOSI\", \"type\": \"Digital\", \"index\": 1}]}}";
    static const char *const files[] = {"digital-0.bin", "digital-1.bin", "digital-2.bin",
                                        "digital-3.bin"};
    static uint8_t channels[4][1000];
    size_t count = take_samples();
    for (unsigned version = 1; version <= 2; version++) {
        zip_member members[5] = {{"meta.json", meta, strlen(meta)}};
        for (unsigned line = 0; line < 4; line++)
            members[line + 1] = (zip_member){files[line], channels[line],
                                             put_channel(channels[line], version, line, count)};
        write_zip("a.sal", members, COUNT_OF(members));
        assert_reads_whole("a.sal", "cs=Channel 2,dc=D3");
        channels[1][59]++; /* the first chunk's end */
        write_zip("a.sal", members, COUNT_OF(members));
        assert_contains(words_of("a.sal", NULL, NULL), "a.sal: digital-1.bin: at sample");
    }
}

typedef struct {
    const char *header, *time_format, *level_format;
    double per_sample, offset;
    const char *map;
} table_layout;

static void write_table(const table_layout *t)
{
    const recording *r = record(SCRIPT);
    FILE *out = fopen("table", "w");
    assert_non_null(out);
    fputs(t->header, out);
    for (size_t i = 0; i <= r->count; i++) {
        char time[40];
        unsigned levels = r->changes[MIN(i, r->count - 1)].levels;
        snprintf(time, sizeof time, t->time_format,
                 (double)(i < r->count ? r->changes[i].sample : r->end) * t->per_sample +
                     t->offset);
        if (strchr(t->time_format, '"') != NULL || *t->level_format == ';')
            *strchr(time, '.') = ',';
        fputs(time, out);
        for (int line = 0; line < (strchr(t->level_format, 'X') != NULL ? 1 : LINES); line++)
            fprintf(out, t->level_format,
                    strchr(t->level_format, 'X') != NULL ? levels : levels >> line & 1);
        fputs(i % 9 == 0 ? "\r\n\r\n" : "\r\n", out);
    }
    fclose(out);
}

TEST(raw_tables_of_each_tool_and_of_spreadsheets)
{
    static const table_layout layouts[] = {
        {"Time [s],SCK,MOSI,CS,DC,RST,BUSY\n", "%.9f", ",%u", 1e-6, -3.017},
        {"Time[s], " ALL_NAMES "\n", "%.15f", ", %u", 1e-6},
        {"nanoseconds,SCK,MOSI,CS,DC,RST,BUSY\n", "%.0f", ",%u", 1e3},
        {"; CSV generated by libsigrok 0.5.2\n; Channels (6/8): " ALL_NAMES
         "\n; Samplerate: 1 MHz\nmicroseconds,logic,logic,logic,logic,logic,logic\n",
         "%.0f", ",%u", 1, 1},
        {"; CSV\n; Sample rate: 4 MHz\nSample, " ALL_NAMES "\n", "%.0f", ", %u", 4, -80},
        {"", "%.15g", ",%u", 1e-6, 0, "clk=D0,mosi=D1,cs=D2,dc=D3"},
        {"Time[s], Data[Hex]\n", "%.15f", ", %X", 1e-6, 0.7, "clk=0,mosi=1,cs=2,dc=3"},
        {"", "%.15f", "\t%u", 1e-6, 0, "clk=D0,mosi=D1,cs=D2,dc=D3"},
        {"; CSV, generated by DSView\n; Sample rate: 1 MHz\nTime(s), " ALL_NAMES "\n", "%.15g",
         ",%u", 1e-6},
        {"; CSV generated by libsigrok 0.5.2\n; Channels (6/8): " ALL_NAMES
         "\n; Samplerate: 1 MHz\nTime,logic,logic,logic,logic,logic,logic\n",
         "%.0f", ",%u", 1, 1},
        {"\xef\xbb\xbfsep=;\nTIME [MS];sck;mosi;cs;dc;rst;busy;;\n;;;;\n", "%.3f", ";%u", 1e-3},
        {"\"Time [us]\",\"SCK\",\"MOSI\",\"CS\",\"DC\",\"RST\",\"BUSY\"\n", "\"%.1f\"", ",\"%u\"",
         1},
    };
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        write_table(&layouts[i]);
        assert_reads_whole("table", layouts[i].map);
    }
}

TEST(a_table_with_a_row_for_each_sample_needs_its_rate)
{
    FILE *out = fopen("rows", "w");
    assert_non_null(out);
    fputs("CS,SCK,MOSI,DC\n", out);
    for (size_t i = 0, count = take_samples(); i < count; i++)
        fprintf(out, "%d,%d,%d,%d\n", samples[i] >> 2 & 1, samples[i] & 1, samples[i] >> 1 & 1,
                samples[i] >> 3 & 1);
    fclose(out);
    assert_contains(words_of("rows", NULL, NULL), "--sample-rate");
    assert_string_equal(words_of("rows", "sample-rate", "1MHz"), WORDS);
}

TEST(tables_of_decoded_words)
{
    static const char *const tables[] = {
        "Time [s],Packet "
        "ID,MOSI,MISO\n9.375e-006,0,0x61,0x00\n0.2,,0x98,0xFF\n0.3,1,0,0x7F\n0.4,1,0b0000 "
        "0100,0x80\n",
        "Time [s], Analyzer Name, Decoded Protocol Result\n1.0,SPI,MOSI: 0x061\n1.1,SPI,MOSI: "
        "0x198\n1.2,SPI,MOSI: 0x100\n1.3,SPI,MOSI: 0x004",
        "Time [s], Analyzer Name, Decoded Protocol Result\n1,SPI,MOSI: 0x61;  MISO: "
        "0x00\n2,SPI,MOSI: 0x98;  MISO: 0xFF\n3,SPI,MOSI: 0x00;  MISO: 0xFF\n4,SPI,MOSI: 0x04;  "
        "MISO: 0x00\n",
        "name,type,start_time,duration,\"mosi\",\"miso\"\n\"SPI\",\"enable\",0.1,0,,\n\"SPI\","
        "\"result\",0.2,4e-7,0x61,0x00\n\"SPI\",\"result\",0.3,4e-7,0x98,0xFF\n\"SPI\",\"result\","
        "0.4,4e-7,0x00,0xFF\n\"SPI\",\"result\",0.5,4e-7,0x04,0x00\n\"SPI\",\"disable\",0.6,0,,\n",
        "\"Time [s]\",\" Analyzer Name\",\" Decoded Protocol Result\"\n1,SPI,MOSI: "
        "0x061\n2,SPI,MOSI: 0x198\n3,SPI,MOSI: 0x100\n4,SPI,MOSI: 0x004",
        "Id,Time[ns],0:SPI: MISO data,0:SPI: MOSI "
        "data\n1,1.00,00,61\n2,9100.00,FF,98\n3,18100.00,FF,00\n4,27100.00,00,04\n",
        "Id,Time[ns],0:SPI: MOSI "
        "data\n1,100.00,061\n2,9100.00,198\n3,18100.00,100\n4,27100.00,004\n",
    };
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        write_text("words", tables[i]);
        assert_string_equal(words_of("words", NULL, NULL), WORDS);
    }
}

#define VCD_START "$timescale\n\t1ps\n$end\n$scope module tb $end\n"
#define VCD_PARALLEL                                                                               \
    VCD_START "$var wire 1 ! wr_n $end $var wire 1 0 rs $end $var wire 8 #$ db [7:0] $end\n"       \
              "$scope task t $end $var reg 8 long_identifier db[7:0] $end $upscope $end $upscope " \
              "$end $enddefinitions $end\n"

TEST(vcd_vectors_unknowns_and_repeated_bytes)
{
    write_text(
        "v", VCD_PARALLEL
        "$dumpvars x! x0 bx #$ $end #5 1! 00 b1100001 #$ #6 0! #7 1! bz #$ $comment 0! $end\n"
        "#8 0! 10 B10011000 #$ b1 long_identifier #9 1! b0 #$ #10 0! #11 1!");
    assert_string_equal(words_of("v", NULL, NULL), "c61 d98 d00");
    write_text("v",
               VCD_START "$var wire 8 ! SPDR $end $var wire 8 \" PORTB $end $enddefinitions $end\n"
                         "bxxxxxxxx !\n#1\nb00000100 \"\n#2\nb0 \"\n#3\nb00010011 !\n#4\nb10 "
                         "\"\n#5\nb11111111 !\n#6\nb11111111 !\n");
    assert_string_equal(words_of("v", "map", "cs=PORTB[2], dc=tb.portb[1]"), "c13 dff dff");
}

TEST(utf_16_reads_like_utf_8)
{
    size_t size = 0;
    write_vcd("narrow", record(SCRIPT), "1us", names);
    char *narrow = read_file("narrow", &size);
    char *wide = calloc(size + 1, 2);
    assert_non_null(wide);
    memcpy(wide, "\xfe\xff", 3);
    for (size_t i = 0; i < size; i++)
        wide[2 * i + 3] = narrow[i];
    write_bytes("wide", wide, 2 * size + 2);
    assert_reads_whole("wide", NULL);
    free(narrow);
    free(wide);
}

TEST(channels_are_found_by_their_usual_names)
{
    static const char *const rows[][LINES] = {
        {"rpi_CLK", "uc_MOSI", "rpi_CSN", "D/C#"},
        {"7_CLK", "SDIN", "CSB", "A0"},
        {"Clock", "DIN", "EPD_CS", "DCX", "CS", "SD_CS"},
        {"scl", "sda", "nss", "rs", "nEnable"},
        {"Clock", "MOSI", "Enable", "Data/Command"},
        {"SPI_Clock", "SPI_MOSI", "SPI_Enable", "DC"},
        {"SCK", "MOSI", "ECS", "DC", "EPD_Enable"},
        {"SCK", "MOSI", "M_CS", "DC", "S_CS"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        write_vcd("named", record(SCRIPT), "1 us", rows[i]);
        assert_string_equal(words_of("named", NULL, NULL), WORDS);
    }
    write_vcd("named", record(SCRIPT), "1 us",
              (const char *[LINES]){"SCK", "MOSI", "A_CS", "DC", "B_CS"});
    assert_contains(words_of("named", NULL, NULL), "both 'top.A_CS' and 'top.B_CS' could be cs");
    write_vcd("named", record("+9 c61 r0 d98 r1 d00 r0 c04 r1 c04"), "1 us",
              (const char *[LINES]){"SCK", "MOSI", "A_CS", "DC", "B_CS"});
    assert_contains(words_of("named", NULL, NULL), "cs=A_CS,dc=DC");
    write_vcd("named", record("+9 c61 d98"), "1 us",
              (const char *[LINES]){"SCK", "MOSI", NULL, "DC", "PWR_Enable"});
    assert_string_equal(words_of("named", NULL, NULL), "c61 d98");
}

TEST(unnamed_channels_get_their_edges_counted_and_a_map_suggested)
{
    write_vcd("bare", record("+5 r0 +5 r1 c61 d98 d55*9 c04 +5 b0 +5 b1"), "1 us",
              (const char *[LINES]){"D0", "D1", "D2", "D3", "D4", "D5"});
    assert_contains(words_of("bare", NULL, NULL), "D0 (192), D1 (");
    assert_contains(words_of("bare", NULL, NULL),
                    "--map 'clk=D0,mosi=D1,cs=D2,dc=D3,rst=D4,busy=D5'");
    assert_contains(words_of("bare", "map", "clck=D0"), "did you mean 'clk'?");
    assert_contains(words_of("bare", "map", "clk=D9"), "--map: there is no channel 'D9'");
    assert_contains(words_of("bare", "map", "clk=D0,mosi=D1,cs=D5"), "no word is on the bus");
}

TEST(damage_is_refused_with_its_place_and_cause)
{
    static const char *const rows[][2] = {
        {VCD_START "$var wire 1 ! sck", "bad:5: the file ends inside its header"},

        {"$timescale 3 parsecs $end", "bad:1: "},
        {VCD_PARALLEL "#9\n#8\n", "bad:8: time runs backwards, from #9 to #8"},
        {VCD_PARALLEL "#9\n1?\n", "bad:8: '1?' changes a signal that was never declared"},
        {VCD_PARALLEL "#9\r\n\r\n1", "bad:9: '1' names no signal"},
        {VCD_PARALLEL "b12 #$", "bad:7: 'b12' is not a vector of bits"},
        {VCD_PARALLEL "#99999999999999999999", "is not a time of up to 19 digits"},
        {VCD_PARALLEL "hello world", "bad:7: "},
        {"Time [s],SCK,MOSI\n1,0,0\n0.5,1,0\n", "bad:3: time runs backwards"},
        {"Time [s],SCK,MOSI\n1,0,0\n2,1", "bad:3: the row has 2 columns where the header has 3"},
        {"Time [s],SCK,MOSI\n1,0,0\n2,1,3\n", "bad:3: expected 0 or 1 for MOSI, not '3'"},
        {"Time [s],SCK,MOSI\n0,0,0\n4e9,1,0\n", "bad:3: '4e9' is past the limit of 100 years"},
        {"Time [s],SCK,MOSI\n2025-01-01T00:00:00,0,0\n",
         "bad:2: '2025-01-01T00:00:00' is not a time"},
        {"Time [s],Packet ID,MOSI,MISO\n1,0,COMMA,\n", "bad:2: 'COMMA' is not a number"},
        {"PK\3\4 and no more", "bad: the archive is cut short or damaged"},
        {"Time [s],SCK,MOSI\n1,0,0\n#DIV/0!,1,0\n", "bad:3: '#DIV/0!' is not a time"},
        {"", "bad:1: the trace is empty"},
        {"0.000, 74\n0.010, 64\n", "bad:1: the table has no header to give the radix"},
        {"Time[s], Data[Bin]\n0.0, 10\n", "bad:1: this radix is not read"},
        {"Id,Time[ns],0:SPI: MISO data\n1,1.00,61\n", "bad:1: a table of decoded words needs"},
        {"\nspi-1: 35\n", "pass the .sr file itself"},
        {"13-105 spi-1: 35\n", "pass the .sr file itself"},
        {"\x1f\x8b\x08", "unpack it with gunzip"},
        {"<SALEAE>", "save the whole capture as .sal"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        write_text("bad", rows[i][0]);
        assert_contains(words_of("bad", NULL, NULL), rows[i][1]);
    }
}

TEST(an_archive_is_checked_against_its_checksums_and_limits)
{
    static const char metadata[] =
        "capturefile=l\nsamplerate=1MHz\nunitsize=1\nprobe1=SCK\nprobe2=MOSI\n";
    static char huge[3 << 20];
    size_t size = 0;
    zip_member members[] = {
        {"l", "samples", 7}, {"version", "2", 1}, {"metadata", metadata, strlen(metadata)}};
    write_zip("z", members, COUNT_OF(members));
    char *bytes = read_file("z", &size);
    bytes[32]++;
    write_bytes("z", bytes, size);
    free(bytes);
    assert_contains(words_of("z", NULL, NULL), "z: l: damaged: CRC error");
    write_zip("z", members, 2);
    assert_contains(words_of("z", NULL, NULL), "is no sigrok, DSView or Saleae capture");
    members[2] = (zip_member){"metadata", huge, sizeof huge};
    write_zip("z", members, COUNT_OF(members));
    assert_contains(words_of("z", NULL, NULL), "z: metadata: it is larger than the limit of 2 MiB");
}

TEST(a_column_that_may_be_the_times_is_not_passed_over)
{
    write_text("rows", "Tick,SCK,MOSI\n0,0,0\n80,1,0\n");
    assert_contains(words_of("rows", "sample-rate", "1MHz"), "rows:3: column 1 holds '80'");
    write_text("rows", "Sample,SCK,MOSI\n0,0,0\n9000000000000000000,1,0\n");
    assert_contains(words_of("rows", NULL, NULL), "--sample-rate");
    assert_contains(words_of("rows", "sample-rate", "1Hz"), "past the limit of 100 years");
}

TEST(packed_values_may_be_decimal)
{
    write_text("packed", "Time[s], Data[Dec]\n0.0, 274\n0.1, 18\n0.2, 274\n");
    assert_string_equal(words_of("packed", "map", "wr=8,rs=9,db=0..7"), "c12");
}

TEST(logic_1_files_are_refused_with_advice)
{
    write_text("a.logicdata", "\x7f\x01");
    assert_contains(words_of("a.logicdata", NULL, NULL), "export the capture from it as CSV");
}

TEST(the_words_of_two_analysers_are_not_mixed)
{
    static const char *const tables[] = {
        "Time [s], Analyzer Name, Decoded Protocol Result\n1,SPI,MOSI: 0x061\n2,SD card,MOSI: "
        "0x1FF\n3,UART,0x55\n4,SPI,MOSI: 0x198\n",
        "name,type,start_time,duration,mosi\nSPI,result,1,0,0x061\nSD "
        "card,result,2,0,0x1FF\nSPI,result,3,0,0x198\n",
    };
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        write_text("two", tables[i]);
        assert_contains(words_of("two", NULL, NULL),
                        "two:3: there are words from the analysers 'SPI' and 'SD card'");
        assert_string_equal(words_of("two", "map", "analyser=SPI"), "c61 d98");
        assert_string_equal(words_of("two", "map", "analyzer=sd card"), "dff");
        assert_contains(words_of("two", "map", "analyser=EPD"),
                        "no word is from an analyser called 'EPD'");
    }
    assert_contains(words_of("two", "map", "dc=MISO"), "there is no channel 'MISO'");
}

TEST(a_table_that_may_end_inside_a_value_is_remarked_on)
{
    write_text("cut", "Time [s],Packet ID,MOSI,MISO\n1,0,0x61,0x00\n2,0,0x98,0xFF\n3,0,0x98,0xF");
    assert_contains(remarks_of("cut", "gdew0154t8"), "its last value may be cut short");
    write_text("cut", "Time [s],Packet ID,MOSI,MISO\n1,0,0x61,0x00\n2,0,0x98,0xFF\n");
    assert_null(strstr(remarks_of("cut", "gdew0154t8"), "cut short"));
}

TEST(an_empty_capture_is_not_a_trace_that_does_nothing)
{
    vp_error error;
    write_text("empty.SR", "");
    assert_null(replay_file("empty.SR", "gdew0154t8", NULL, &error));
    assert_contains(error.message, "empty.SR: the file is empty");
}

TEST(a_tables_unit_of_time_is_read_or_refused)
{
    static const struct {
        const char *title;
        double ns;
    } rows[] = {
        {"Time [\265s]", 1e3}, {"TIME [\u039cS]", 1e3},      {"Time (\u03bcs)", 1e3},
        {"Time [ ms ]", 1e6},  {"Time (milliseconds)", 1e6}, {"time_us", 1e3},
        {"Time (sec)", 1e9},   {"Timestamp", 1e9},
    };
    char table[128];
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        snprintf(table, sizeof table, "%s,Packet ID,MOSI,MISO\n0,0,0x71,0x00\n500,0,0x00,0xFF\n",
                 rows[i].title);
        write_text("units", table);
        vp_machine *m = replay_file("units", "gdew0154t8", NULL, NULL);
        assert_non_null(m);
        assert_near((double)vp_now_ns(m), 500 * rows[i].ns, 50 * rows[i].ns);
        vp_close(m);
    }
    write_text("units", "Time [ps],SCK,MOSI\n0,0,0\n");
    assert_contains(words_of("units", NULL, NULL), "units:1: the unit of 'Time [ps]' is not");
    write_text("units", "Time [samples],SCK,MOSI\n0,0,0\n");
    assert_contains(words_of("units", NULL, NULL), "--sample-rate");
}

RUN_TESTS(T(sigrok_archives_of_each_version_and_sample_size), T(dsview_archives_in_blocks),
          T(saleae_archives_of_both_versions), T(raw_tables_of_each_tool_and_of_spreadsheets),
          T(a_table_with_a_row_for_each_sample_needs_its_rate), T(tables_of_decoded_words),
          T(vcd_vectors_unknowns_and_repeated_bytes), T(utf_16_reads_like_utf_8),
          T(channels_are_found_by_their_usual_names),
          T(unnamed_channels_get_their_edges_counted_and_a_map_suggested),
          T(damage_is_refused_with_its_place_and_cause),
          T(an_archive_is_checked_against_its_checksums_and_limits),
          T(a_column_that_may_be_the_times_is_not_passed_over), T(packed_values_may_be_decimal),
          T(logic_1_files_are_refused_with_advice), T(the_words_of_two_analysers_are_not_mixed),
          T(a_table_that_may_end_inside_a_value_is_remarked_on),
          T(an_empty_capture_is_not_a_trace_that_does_nothing),
          T(a_tables_unit_of_time_is_read_or_refused))
