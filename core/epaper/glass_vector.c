#include "core/epaper/glass_vector.h"

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

/* A pixel is four 32-bit words: two of pigments; stir, row and streak; and the net charge. */
enum { ROW_SHIFT = 16, STREAK_SHIFT = 24 };
_Static_assert(sizeof(ink_pixel) == sizeof(__m128i) && offsetof(ink_pixel, row) == 10 &&
                   offsetof(ink_pixel, streak) == 11 && offsetof(ink_pixel, net_mvs) == 12,
               "the loops rely on this layout");
_Static_assert(WAVE_ROWS <= VECTOR_PIXELS, "a table by row fits one register");

bool glass_has_vectors(void)
{
    return __builtin_cpu_supports("avx2");
}

AVX2 size_t vector_play(forecast *f, ink_pixel *pixels, size_t count)
{
    for (ink_pixel *p = pixels; p < pixels + count; p++) {
        const forecast_line *line = forecast_find_line(f, p->row, &p->ink.stir);
        __m128i start = _mm_cvtepu16_epi32(_mm_loadl_epi64((const __m128i *)p));
        __m128i end = _mm_mullo_epi32(start, _mm_loadu_si128((const __m128i *)line->gain));
        end = _mm_add_epi32(end, _mm_loadu_si128((const __m128i *)line->floor));
        end = _mm_srli_epi32(end, FORECAST_FRACTION_BITS);
        _mm_storel_epi64((__m128i *)p, _mm_packus_epi32(end, end));
    }
    return count;
}

AVX2 static __m256i next_streaks(__m256i streak, __m256i keeps, __m256i grows)
{
    __m256i longer = _mm256_min_epi32(_mm256_add_epi32(streak, _mm256_set1_epi32(1)),
                                      _mm256_set1_epi32(IMBALANCE_STREAK));
    return _mm256_or_si256(_mm256_and_si256(streak, keeps), _mm256_and_si256(longer, grows));
}

/* Puts the last two words back into four pixels. */
AVX2 static void store_four(__m256i *pairs, __m256i tails)
{
    _mm256_storeu_si256(pairs, _mm256_unpacklo_epi64(_mm256_loadu_si256(pairs), tails));
    _mm256_storeu_si256(pairs + 1, _mm256_blend_epi32(_mm256_loadu_si256(pairs + 1), tails, 0xcc));
}

AVX2 static bool add_to_eight(__m256i *pairs, __m256i mvs_by_row, __m256i counts_by_row)
{
    __m256i first = _mm256_unpackhi_epi32(_mm256_loadu_si256(pairs), _mm256_loadu_si256(pairs + 1));
    __m256i last =
        _mm256_unpackhi_epi32(_mm256_loadu_si256(pairs + 2), _mm256_loadu_si256(pairs + 3));
    __m256i marks = _mm256_unpacklo_epi64(first, last);
    __m256i before = _mm256_unpackhi_epi64(first, last);
    __m256i row = _mm256_srli_epi32(marks, ROW_SHIFT); /* only three bits are looked at */
    __m256i mvs = _mm256_permutevar8x32_epi32(mvs_by_row, row);
    __m256i net = _mm256_add_epi32(before, mvs);
    __m256i size = _mm256_abs_epi32(net);
    if (_mm256_movemask_epi8(_mm256_cmpgt_epi32(size, _mm256_set1_epi32(IMBALANCE_LIMIT_MVS))) != 0)
        return false;
    __m256i grows = _mm256_and_si256(_mm256_cmpgt_epi32(size, _mm256_abs_epi32(before)),
                                     _mm256_permutevar8x32_epi32(counts_by_row, row));
    __m256i streak = next_streaks(_mm256_srli_epi32(marks, STREAK_SHIFT),
                                  _mm256_cmpeq_epi32(mvs, _mm256_setzero_si256()), grows);
    marks = _mm256_or_si256(_mm256_and_si256(marks, _mm256_set1_epi32(BIT(STREAK_SHIFT) - 1)),
                            _mm256_slli_epi32(streak, STREAK_SHIFT));
    store_four(pairs, _mm256_unpacklo_epi32(marks, net));
    store_four(pairs + 2, _mm256_unpackhi_epi32(marks, net));
    return true;
}

AVX2 size_t vector_add_impulses(const impulses *by_row, ink_pixel *pixels, size_t count)
{
    __m256i mvs = _mm256_loadu_si256((const __m256i *)by_row->mvs);
    __m256i counts = _mm256_loadu_si256((const __m256i *)by_row->counts);
    size_t done = 0;
    while (done + VECTOR_PIXELS <= count && add_to_eight((__m256i *)(pixels + done), mvs, counts))
        done += VECTOR_PIXELS;
    return done;
}

#else

bool glass_has_vectors(void)
{
    return false;
}

size_t vector_play(forecast *f, ink_pixel *pixels, size_t count)
{
    (void)f, (void)pixels, (void)count;
    return 0;
}

size_t vector_add_impulses(const impulses *by_row, ink_pixel *pixels, size_t count)
{
    (void)by_row, (void)pixels, (void)count;
    return 0;
}

#endif
