/* The readers of traces, captures, modules, scenarios and states. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "emu/machine/state.h"
#include "tests/fuzz/fuzz.h"

#define STEP_LIMIT 50
#define VCD_HEAD                                                                                   \
    "$timescale 1 ns $end $scope module a $end $var wire 1 ! sck $end $var wire 1 \" mosi $end "   \
    "$var wire 1 # cs $end $var wire 1 $ dc $end $var wire 1 % rst $end $var wire 1 & busy $end "  \
    "$var wire 8 ab SPDR [7:0] $end $var real 64 v vci_v $end $var wire 1 w wr $end "              \
    "$var wire 8 d db $end $upscope $end $enddefinitions $end\n"
#define VCD_BODY                                                                                   \
    "#0 $dumpvars 0! x\" 1# 0$ 1% 1& $end\n#5 0# r3.3 v\n#9 b100 ab 0w\n#12 1! 1w 0&\n#99 1&\n"
#define U64(low) low "\0\0\0\0\0\0\0"

static void ignore_line(void *context, const char *line)
{
    (void)context, (void)line;
}

static void ignore_word(void *context, const vp_word *word)
{
    (void)context, (void)word;
}

/* The size picks the way in, so that each gets its share. */
static void play_file(const char *map, size_t size)
{
    static const char *const panels[] = {"gdew0213i5f", "gdeh0213b73", TFT};
    vp_trace *trace = vp_trace_open("input", &(vp_error){""});
    vp_error error;
    if (trace == NULL)
        return;
    vp_trace_set(trace, "map", map, NULL);
    if (size / 4 % 2 != 0 && !vp_trace_set(trace, "sample-rate", "3MHz", NULL))
        vp_trace_set(trace, "log", "yes", NULL);
    vp_machine *m = size % 4 < COUNT_OF(panels) ? vp_open(panels[size % 4], NULL) : NULL;
    if (m == NULL)
        vp_trace_words(trace, ignore_word, NULL, &error);
    bool going = m != NULL && vp_trace_transcribe(trace, ignore_line, NULL, &error) &&
                 vp_trace_start(trace, m, &error);
    for (size_t i = 0; going && i < STEP_LIMIT; i++)
        going = vp_trace_step(trace, m, &error) > VP_STEP_END;
    if (m != NULL)
        vp_finish(m);
    vp_close(m);
    vp_trace_close(trace);
}

static void run_text(const uint8_t *bytes, size_t size)
{
    write_bytes("input", bytes, size);
    play_file("", size);
}

static void run_map(const uint8_t *bytes, size_t size)
{
    char *map = strndup((const char *)bytes, size);
    write_text("input", VCD_HEAD VCD_BODY);
    play_file(map, size);
    free(map);
}

/* The input is the description, a zero byte, and then the samples of every member. */
static void run_archive(const char *const names[4], const uint8_t *bytes, size_t size)
{
    size_t length = strnlen((const char *)bytes, size);
    size_t skipped = MIN(length + 1, size);
    const zip_member members[] = {{"version", "2", 1},
                                  {names[0], bytes, length},
                                  {names[1], bytes + skipped, size - skipped},
                                  {names[2], bytes + skipped, size - skipped},
                                  {names[3], bytes + skipped, size - skipped}};
    write_zip("input", members, COUNT_OF(members));
    play_file("", size);
}

static void run_sigrok(const uint8_t *bytes, size_t size)
{
    run_archive((const char *[]){"metadata", "logic-1-2", "logic-1-1", "whole"}, bytes, size);
}

static void run_dsview(const uint8_t *bytes, size_t size)
{
    run_archive((const char *[]){"header", "L-0/0", "L-1/0", "L-2/0"}, bytes, size);
}

static void run_decoders(const uint8_t *bytes, size_t size)
{
    static const char header[] = "samplerate = 1 MHz\ntotal samples = 99\ntotal blocks = 1\nprobe0 "
                                 "= 0\nprobe1 = 1\nprobe2 = 2\n";
    const zip_member members[] = {{"header", header, strlen(header)},
                                  {"decoders", bytes, size},
                                  {"L-0/0", "UUUUUUUU", 8},
                                  {"L-1/0", "3f\xf0\0\xff\1\2\3", 8},
                                  {"L-2/0", "\0\0\xff\xff\0\0\xff\xff", 8}};
    write_zip("input", members, COUNT_OF(members));
    play_file("", size);
}

static void run_saleae(const uint8_t *bytes, size_t size)
{
    run_archive((const char *[]){"meta.json", "digital-0.bin", "digital-1.bin", "digital-2.bin"},
                bytes, size);
}

static void run_module(const uint8_t *bytes, size_t size)
{
    if (memchr(bytes, '/', size) != NULL) /* keeps it from naming files elsewhere */
        return;
    write_bytes("input.yaml", bytes, size);
    vp_close(vp_open("input.yaml", &(vp_error){""}));
}

/* The check alone, which walks every step once, since a run may repeat them a million times. */
static void run_scenario(const uint8_t *bytes, size_t size)
{
    if (memchr(bytes, '/', size) != NULL || memchr(bytes, '\\', size) != NULL)
        return;
    write_bytes("input.yaml", bytes, size);
    vp_scenario_close(vp_scenario_open("input.yaml", &(vp_error){""}));
}

static void run_otp(const uint8_t *bytes, size_t size)
{
    write_text("input.yaml", "controller: uc8151\nsize: 8x8\notp: image\n");
    write_bytes("image", bytes, size);
    vp_close(vp_open("input.yaml", &(vp_error){""}));
}

/* Checksums would stop all but the first bytes, so the input is also a list of edits to a good
 * state. */
static void run_state(const uint8_t *bytes, size_t size)
{
    write_bytes("input", bytes, size);
    vp_state_free(vp_state_read("input", &(vp_error){""}));
    write_text("input.yaml",
               size % 2 ? "controller: uc8151\nsize: 8x8\n" : "controller: ssd1675b\nsize: 8x8\n");
    vp_machine *m = vp_open("input.yaml", NULL);
    vp_command(m, (const uint8_t[]){0x04, size % 2 ? 0x12 : 0x20}, 2);
    vp_delay(m, 100 * NS_PER_MS);
    vp_state *state = vp_state_take(m);
    for (size_t i = 0; i + 4 <= size; i += 4)
        state->bytes[load_little_endian(bytes + i, 3) % state->size] = bytes[i + 3];
    if (vp_state_restore(m, state, NULL))
        vp_finish(m);
    vp_state_free(state);
    vp_close(m);
}

const fuzz_target parser_targets[] = {
    {"trace", run_text,
     SEED("bus spi4 4MHz\ncmd 04\nwait a\ndata (f0 0f)*4\nread 2 = xx 00\ndelay 1,5ms\nenv vci "
          "3V\npin rst 0\nrgb 6 1MHz\nvsync\ndots 1\n")},
    {"log", run_text,
     SEED("\0\xff"
          "boot\n\033[0;32mI (12) epd: pin rst 0\033[0m\n12:00:01.5 -> cmd: 04\n[00:00:01.234,567] "
          "<inf> a: data 1*2\n[ 9.123] b\nC: 12\nr 00\n")},
    {"c-calls", run_text,
     SEED("void f() { /* a\n */ SendCommand(0x04); Reset();\ndelay_us(0b11); x.data(7); // "
          "b\nReadBusy();\n}\n")},
    {"volts", run_text,
     SEED("x-axis,SCL,SDA,CLK,DC\nsecond,V,V,V,V\n0,3.3,3.2,0.0,0.1\n1e-3,3.3,0.1,1.0,0.1\n2e-3,0."
          "1,0,0,3V\n")},
    {"decoders", run_decoders,
     SEED("[{\"id\":\"1:spi\",\"channel\":[{\"mosi\":1},{\"clk\":0}],\"options\":{\"bitorder\":"
          "\"lsb-first\"}},{\"id\":\"parallel\",\"channel\":[{\"d0\":2}]}]")},
    {"vcd", run_text, SEED(VCD_HEAD VCD_BODY)},
    {"csv", run_text,
     SEED("; CSV generated by libsigrok 0.5.2\n; Samplerate: 1 MHz\nTime "
          "[s],sck,mosi,dc\n-1.5,0,0,1\n2e-1,1,X,0\n")},
    {"csv-words", run_text,
     SEED("Time [s],Packet ID,MOSI,MISO\n0.2,0,0x04,0x00\n0.3,,0b1 0,255\n")},
    {"map", run_map, SEED("clk=sck,mosi=a.SPDR[1],db=sck..cs+dc,cs=none,wr=wr")},
    {"sr", run_sigrok,
     SEED("capturefile=logic-1\nsamplerate=1 "
          "MHz\nunitsize=1\nprobe1=sck\nprobe2=mosi\nprobe3="
          "dc\n\0\0\1\2\3\0\1\0\1\0\1\0\1\0\1\0\1")},
    {"dsl", run_dsview,
     SEED("version = 2\nsamplerate = 1 MHz\ntotal samples = 70\nprobe0 = sck\nprobe1 = "
          "mosi\nprobe2 = dc\n\0\x55\xaa\0\0\xff\xff\1\2\3")},
    {"sal", run_saleae,
     SEED("{\"data\":{\"rowsSettings\":[{\"name\":\"sck\",\"type\":\"Digital\",\"index\":0},{"
          "\"name\":\"mosi\",\"type\":\"Digital\",\"index\":1},{\"name\":\"dc\",\"type\":"
          "\"Digital\",\"index\":2}]}}\0"
          "<SALEAE>\2\0\0\0d\0\0\0\1\0\0\0\0\x80\x84\x2e\x41" U64("\0") U64("\0") "\0\0" U64("\1")
              U64("\0") U64("\6") "\0\0" U64("\3") "\1\1\1")},
    {"module", run_module,
     SEED("controller: uc8151\nsize: 8x8\nfilm: bwr\nmirror: x\nrefresh: 2s\nrest: 1s\n")},
    {"scenario", run_scenario,
     SEED("panel: gdew0154t8\nmatrix: {temperature: [0C]}\nsteps:\n- &a {cmd: PSR, fields: {UD: "
          "1}}\n"
          "- repeat: {times: 2, steps: [*a, wait, {read: 1, is: xx}]}\n- expect: {ram: {x: 1, is: "
          "ff}, "
          "pixel: {x: 1, y: 2, is: white}, registers: {PWR: [3]}, otp: {is: a5}}\n- brown-out: "
          "1s\n")},
    {"otp", run_otp, SEED("# image\n0xA5, 07 (ff 00)*3\n")},
    {"state", run_state, SEED("VPSTATE\n\1\0\0\0\1\0\0\0\0\0\0\0x")},
    {NULL},
};
