/* The film's equations, and the short cuts that the glass takes through them. */
#include "core/epaper/forecast.h"
#include "tests/support/support.h"

static const ink white = {.fast = 1, .slow = 1};

static double lightness(const ink *state)
{
    return film_colour(ink_whiteness(state), ink_redness(state)).l;
}

/* The design figures in docs/film.md, worked out apart from this code and without stuck pigment. */
TEST(a_pulse_follows_the_design_curve)
{
    static const double seconds[] = {0.02, 0.05, 0.1, 0.2, 0.3};
    static const double to_black[] = {64.8, 59.1, 46.1, 30.9, 26.5};
    static const double to_white[] = {25.6, 36.1, 52.7, 62.7, 65.2};
    ink pixel = white;
    film_step(&film_bw, &pixel, 11, 0.1);
    assert_near(pixel.fast, 0.5246, 0.0001);
    assert_near(pixel.slow, 0.8846, 0.0001);
    assert_near(pixel.stir, 0.2212, 0.0001);

    for (size_t i = 0; i < COUNT_OF(seconds); i++) {
        ink darkening = white;
        ink lightening = {0};
        film_step(&film_bw, &darkening, 15, seconds[i]);
        film_step(&film_bw, &lightening, -15, seconds[i]);
        assert_near(lightness(&darkening), to_black[i], 0.2);
        assert_near(lightness(&lightening), to_white[i], 0.06);
    }
}

TEST(red_rises_only_through_white_and_only_in_a_weak_field)
{
    ink over_white = white;
    ink over_black = {0};
    ink too_strong = white;
    film_step(&film_bwr, &over_white, 5, 3);
    film_step(&film_bwr, &over_black, 5, 3);
    film_step(&film_bwr, &too_strong, 8, 3);
    assert_true(ink_redness(&over_white) == 1);
    assert_true(ink_redness(&over_black) == 0);
    assert_true(ink_redness(&too_strong) == 0);
    film_step(&film_bwr, &over_white, -15, 2);
    assert_true(ink_redness(&over_white) == 0);
}

static double random_share(uint64_t *seed)
{
    return (double)(noise_next(seed) % 1001) / 1000;
}

TEST(equal_frames_can_be_merged)
{
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        const film *f = round % 2 ? &film_bw : &film_bwr;
        ink whole = {random_share(&seed), random_share(&seed), random_share(&seed),
                     round % 2 ? 0 : random_share(&seed), random_share(&seed)};
        ink sliced = whole;
        double volts = 30 * random_share(&seed) - 15;
        double seconds = random_share(&seed);
        film_step(f, &whole, volts, seconds);
        for (int frame = 0; frame < 20; frame++)
            film_step(f, &sliced, volts, seconds / 20);
        assert_near(sliced.fast, whole.fast, 1e-9);
        assert_near(sliced.slow, whole.slow, 1e-9);
        assert_near(sliced.stuck, whole.stuck, 1e-9);
        assert_near(sliced.red, whole.red, 1e-9);
        assert_near(sliced.stir, whole.stir, 1e-9);
    }
}

TEST(a_forecast_equals_playing_frame_by_frame)
{
    static forecast f;
    waveform wave = {.driven_rows = BIT(0), .segments = {{150, {1, 100}}}};
    wave.rows[0].groups[0] = (wave_group){{11000, -11000, 0, 5000}, {7, 9, 3, 31}, 3};
    const wave_group *group = &wave.rows[0].groups[0];
    uint64_t seed = 2;
    for (int round = 0; round < 400; round++) {
        const film *kind = round < 200 ? &film_bw : &film_bwr;
        if (round % 200 == 0)
            forecast_start(&f, (stretch){kind, &wave, 1, 0, wave_length_ns(&wave)});
        packed_ink packed = {(uint16_t)noise_next(&seed), (uint16_t)noise_next(&seed),
                             (uint16_t)noise_next(&seed), 0, (uint8_t)(noise_next(&seed) % 9 * 30)};
        ink slow_way = ink_unpack(packed);
        for (size_t phase = 0; phase < (size_t)WAVE_PHASES * group->repeat; phase++)
            for (int frame = 0; frame < group->frames[phase % WAVE_PHASES]; frame++)
                film_step(kind, &slow_way, group->mv[phase % WAVE_PHASES] / 1000.0, 0.01);
        ink quick_way = ink_unpack(forecast_ink(&f, 0, packed));
        assert_near(lightness(&quick_way), lightness(&slow_way), 0.005);
    }
}

RUN_TESTS(T(a_pulse_follows_the_design_curve),
          T(red_rises_only_through_white_and_only_in_a_weak_field), T(equal_frames_can_be_merged),
          T(a_forecast_equals_playing_frame_by_frame))
