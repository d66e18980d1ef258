/* `make bench`: reading captures, side by side with sigrok-cli and GTKWave's vcd2fst. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <zip.h>

#include "tests/support/support.h"

#define RUNS 3
#define SIGROK_WORDS 100000
#define SAMPLES_A_BIT 6 /* 4 MHz at 24 MHz */
#define VCD_BYTES 1000000000

/* Lines of noise for DTM2, in SPI mode 0. Bits 0 to 3 are the clock, data, select and D/C. */
static unsigned half_bit(uint64_t index, uint64_t *seed)
{
    static unsigned byte;
    uint64_t word = index / 16 % 2890;
    if (index % 16 == 0)
        byte = word == 1 ? 0x13 : (uint8_t)noise_next(seed);
    if (word == 0)
        return 4;
    return (unsigned)(index % 2) | (byte >> (7 - index % 16 / 2) & 1) << 1 |
           (unsigned)(word > 1) << 3;
}

static void write_sigrok(void)
{
    static const char metadata[] =
        "[device 1]\ncapturefile=logic-1\ntotal probes=4\nsamplerate=24 MHz\n"
        "probe1=SCK\nprobe2=MOSI\nprobe3=CS\nprobe4=DC\nunitsize=1\n";
    static uint8_t samples[SIGROK_WORDS * 8 * SAMPLES_A_BIT];
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof samples; i += SAMPLES_A_BIT / 2)
        memset(samples + i, (int)half_bit(i / (SAMPLES_A_BIT / 2), &seed), SAMPLES_A_BIT / 2);
    const zip_member members[] = {{"version", "2", 1},
                                  {"metadata", metadata, strlen(metadata)},
                                  {"logic-1-1", samples, sizeof samples}};
    write_zip("bench.sr", members, COUNT_OF(members));
}

static void write_long_vcd(void)
{
    FILE *out = fopen("bench.vcd", "w");
    if (out == NULL)
        exit(EXIT_FAILURE);
    long bytes =
        fprintf(out, "$timescale 1 ns $end\n$scope module top $end\n$var wire 1 ! SCK $end\n"
                     "$var wire 1 \" MOSI $end\n$var wire 1 # CS $end\n$var wire 1 $ DC $end\n"
                     "$upscope $end\n$enddefinitions $end\n");
    uint64_t seed = 1;
    unsigned before = 11;
    for (uint64_t index = 0; bytes < VCD_BYTES; index++) {
        unsigned levels = half_bit(index, &seed);
        bytes += fprintf(out, "#%" PRIu64 "\n", 125 * index);
        for (unsigned bit = 0; bit < 4; bit++)
            if ((levels ^ before) >> bit & 1)
                bytes += fprintf(out, "%u%c\n", levels >> bit & 1, '!' + bit);
        before = levels;
    }
    fclose(out);
}

static double time_inflating(void)
{
    static uint8_t buffer[1 << 17];
    double wall_s[RUNS];
    for (size_t run = 0; run < RUNS; run++) {
        double start_s = now_s();
        zip_t *zip = zip_open("bench.sr", ZIP_RDONLY, NULL);
        zip_file_t *samples = zip != NULL ? zip_fopen(zip, "logic-1-1", 0) : NULL;
        if (samples == NULL)
            exit(EXIT_FAILURE);
        while (zip_fread(samples, buffer, sizeof buffer) > 0)
            continue;
        zip_fclose(samples);
        zip_discard(zip);
        wall_s[run] = now_s() - start_s;
    }
    return median(wall_s, RUNS);
}

int main(void)
{
    const char *program = getenv("VPANEL");
    if (program == NULL || enter_scratch(NULL) != 0)
        return EXIT_FAILURE;
    write_long_vcd();
    double decode_s =
        time_program(RUNS, "", (const char *[]){program, "decode", "--words", "bench.vcd", NULL});
    double replay_s = time_program(
        RUNS, "", (const char *[]){program, "replay", "bench.vcd", "--panel", "gdew0154t8", NULL});
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    double theirs_s = time_program(RUNS, "bench.fst",
                                   (const char *[]){"vcd2fst", "bench.vcd", "bench.fst", NULL});
    printf("a VCD of 1 GB\n  vcd2fst %.0f MB/s; decode --words %.1f times that (target 2); replay "
           "%.1f times\n"
           "  peak memory %.1f MB (target under 64)\n",
           VCD_BYTES / 1e6 / theirs_s, theirs_s / decode_s, theirs_s / replay_s,
           (double)usage.ru_maxrss * 1024 / 1e6);
    printf("  decode --words takes %.2f s; floor: %.2f s to copy the file\n", decode_s,
           time_copying(RUNS, "bench.vcd"));

    write_sigrok();
    decode_s =
        time_program(RUNS, "", (const char *[]){program, "decode", "--words", "bench.sr", NULL});
    theirs_s =
        time_program(RUNS, "",
                     (const char *[]){"sigrok-cli", "-i", "bench.sr", "-P",
                                      "spi:clk=SCK:mosi=MOSI:cs=CS", "-A", "spi=mosi-data", NULL});
    printf("a .sr of 100,000 words\n  sigrok-cli %.0f words a second; decode --words %.0f times "
           "that (target 100)\n",
           SIGROK_WORDS / theirs_s, theirs_s / decode_s);
    printf("  it takes %.1f ms; floor: %.1f ms to inflate the samples\n", decode_s * MILLI,
           time_inflating() * MILLI);
    return leave_scratch(NULL);
}
