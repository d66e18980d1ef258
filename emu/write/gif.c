/* The glass over time, as an animated GIF. Only a frame's changed rectangle is stored. */
#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

#include "controllers/tft/tft.h"
#include "core/colour.h"
#include "emu/machine/error.h"
#include "emu/machine/machine.h"
#include "emu/text/temp_file.h"
#include "emu/write/atomic_file.h"

#define TICK_NS (20 * NS_PER_MS) /* the shortest delay that browsers honour */
#define CENTISECOND_NS (10 * NS_PER_MS)
#define LONGEST_HOLD_NS (2 * NS_PER_S)
#define FRAME_LIMIT 20000
/* A look that finds no change keeps no frame, and costs as much. These bound such looks. */
#define LONGEST_TRUE_REFRESH_NS (30 * NS_PER_S)
#define LONG_REFRESH_LOOKS 100
#define INK_LOOK_LIMIT (UINT64_C(2) * FRAME_LIMIT)
#define COLOURS 256
#define COLOUR_SLOTS 1024

typedef struct {
    uint32_t left, top, right, bottom; /* the last two are one past */
} rectangle;

typedef struct {
    observer observer;
    FILE *file;
    GifFileType *gif;
    bool failed;
    uint32_t width, height;
    uint8_t *shown, *seen; /* the frame that is waiting for its length, and the glass now */
    uint8_t *indexes;
    rectangle changed; /* in `shown`, from the frame before */
    uint64_t shown_ns, frames, ink_looks;
    bool was_moving;
} animation;

typedef struct {
    GifColorType colours[COLOURS];
    size_t count;
    uint32_t keys[COLOUR_SLOTS]; /* one more than the colour */
    uint8_t index_of[COLOUR_SLOTS];
} palette;

/* With `dropped` low bits of each channel gone. Returns false if the palette is full. */
static bool index_colour(palette *p, const uint8_t *rgb, unsigned dropped, uint8_t *index)
{
    uint64_t key = 0;
    for (size_t i = 0; i < RGB_BYTES; i++) /* blue loses one more, which makes 3-3-2 at worst */
        key = key << BYTE_BITS | (unsigned)rgb[i] >> (dropped + (i == 2 && dropped > 0));
    uint64_t seed = ++key;
    size_t slot = noise_next(&seed) % COLOUR_SLOTS;
    while (p->keys[slot] != 0 && p->keys[slot] != key)
        slot = (slot + 1) % COLOUR_SLOTS;
    if (p->keys[slot] == 0 && p->count == COLOURS)
        return false;
    if (p->keys[slot] == 0) {
        p->keys[slot] = (uint32_t)key;
        p->index_of[slot] = (uint8_t)p->count;
        p->colours[p->count++] = (GifColorType){rgb[0], rgb[1], rgb[2]};
    }
    *index = p->index_of[slot];
    return true;
}

static bool index_frame(animation *a, palette *p, unsigned dropped)
{
    uint8_t *index = a->indexes;
    *p = (palette){0};
    for (size_t y = a->changed.top; y < a->changed.bottom; y++)
        for (size_t x = a->changed.left; x < a->changed.right; x++)
            if (!index_colour(p, a->shown + (y * a->width + x) * RGB_BYTES, dropped, index++))
                return false;
    return true;
}

static void put_frame(animation *a, uint64_t length_ns)
{
    palette p;
    for (unsigned dropped = 0; !index_frame(a, &p, dropped);)
        dropped++;
    int bits = GifBitSize((int)MAX(p.count, 2));
    ColorMapObject map = {1 << bits, bits, false, p.colours};
    GraphicsControlBlock control = {DISPOSE_DO_NOT, false,
                                    (int)(MIN(length_ns, LONGEST_HOLD_NS) / CENTISECOND_NS),
                                    NO_TRANSPARENT_COLOR};
    GifByteType block[sizeof control];
    int width = (int)(a->changed.right - a->changed.left);
    int height = (int)(a->changed.bottom - a->changed.top);
    GifFreeMapObject(a->gif->Image.ColorMap); /* giflib 5.2.1 leaks the last frame's */
    a->gif->Image.ColorMap = NULL;
    a->failed |= !EGifPutExtension(a->gif, GRAPHICS_EXT_FUNC_CODE,
                                   (int)EGifGCBToExtension(&control, block), block) ||
                 !EGifPutImageDesc(a->gif, (int)a->changed.left, (int)a->changed.top, width, height,
                                   false, &map) ||
                 !EGifPutLine(a->gif, a->indexes, width * height);
    a->frames++;
}

static rectangle difference(const animation *a)
{
    rectangle r = {a->width, a->height, 0, 0};
    for (uint32_t y = 0; y < a->height; y++) {
        size_t row = (size_t)y * a->width * RGB_BYTES;
        if (memcmp(a->shown + row, a->seen + row, (size_t)a->width * RGB_BYTES) == 0)
            continue;
        for (uint32_t x = 0; x < a->width; x++, row += RGB_BYTES)
            if (memcmp(a->shown + row, a->seen + row, RGB_BYTES) != 0)
                r = (rectangle){MIN(r.left, x), MIN(r.top, y), MAX(r.right, x + 1), y + 1};
    }
    return r;
}

static void take_frame(animation *a, const vp_machine *m)
{
    vp_picture(m, a->seen);
    a->ink_looks += !machine_is_tft(m);
    rectangle changed = difference(a);
    if (changed.right == 0)
        return;
    put_frame(a, MAX(m->board.now_ns - a->shown_ns, TICK_NS));
    uint8_t *spare = a->shown;
    a->shown = a->seen;
    a->seen = spare;
    a->changed = changed;
    a->shown_ns = m->board.now_ns;
}

static bool is_drawing(const chip *c)
{
    return c->job_count > 0 && c->cls->tasks[c->jobs[0].task].draws;
}

static bool is_moving(const vp_machine *m)
{
    const tft *t = tft_of(m->chips[0]);
    if (machine_is_tft(m))
        return m->board.now_ns < tft_settled_ns(t) || (m->board.one_frame && t->plan.lit);
    for (size_t i = 0; i < m->module.chips; i++)
        if (is_drawing(m->chips[i]))
            return true;
    return false;
}

/* The frame that is waiting for its length counts too. */
static bool has_room(const animation *a)
{
    return a->frames + 1 < FRAME_LIMIT && a->ink_looks < INK_LOOK_LIMIT;
}

/* A refresh that is far longer than any real one is sampled, and its end is always seen. */
static uint64_t next_tick_ns(const vp_machine *m)
{
    uint64_t now_ns = m->board.now_ns;
    uint64_t next_ns = TIME_NEVER;
    for (size_t i = 0; i < m->module.chips; i++) {
        const chip *c = m->chips[i];
        if (!is_drawing(c))
            continue;
        uint64_t length_ns = c->job_end_ns - c->jobs[0].cause.time_ns;
        uint64_t step_ns = length_ns > LONGEST_TRUE_REFRESH_NS ? length_ns / LONG_REFRESH_LOOKS : 0;
        next_ns =
            MIN(next_ns, step_ns > 0 ? c->job_end_ns - (c->job_end_ns - now_ns) / step_ns * step_ns
                                     : now_ns);
    }
    return ((next_ns != TIME_NEVER ? next_ns : now_ns) / TICK_NS + 1) * TICK_NS;
}

/* Anything that happens earns a look at the next tick. A still glass is then left alone. */
static void look(observer *self, const vp_machine *m)
{
    animation *a = (animation *)self;
    uint64_t now_ns = m->board.now_ns;
    bool is_tick = now_ns >= self->next_ns;
    a->was_moving |= machine_is_tft(m) ? !is_tick : is_moving(m);
    if (is_tick && a->was_moving && has_room(a))
        take_frame(a, m);
    if (is_tick)
        a->was_moving = is_moving(m);
    bool goes_on = (a->was_moving || !is_tick) && has_room(a);
    self->next_ns = goes_on ? next_tick_ns(m) : TIME_NEVER;
}

static int write_bytes(GifFileType *gif, const GifByteType *bytes, int count)
{
    return (int)fwrite(bytes, 1, (size_t)count, gif->UserData);
}

static void release(observer *self)
{
    animation *a = (animation *)self;
    if (a->gif != NULL)
        EGifCloseFile(a->gif, NULL);
    if (a->file != NULL)
        fclose(a->file);
    free(a->shown);
    free(a->seen);
    free(a->indexes);
}

static const observer_class animation_class = {.look = look, .release = release};

static bool begin(animation *a)
{
    static const char application[] = "NETSCAPE2.0";
    static const GifByteType for_ever[] = {1, 0, 0};
    size_t pixels = (size_t)a->width * a->height;
    a->shown = malloc(pixels * RGB_BYTES);
    a->seen = malloc(pixels * RGB_BYTES);
    a->indexes = malloc(pixels);
    a->gif = EGifOpen(a->file, write_bytes, NULL);
    if (a->shown == NULL || a->seen == NULL || a->indexes == NULL || a->gif == NULL)
        return false;
    EGifSetGifVersion(a->gif, true);
    return EGifPutScreenDesc(a->gif, (int)a->width, (int)a->height, BYTE_BITS, 0, NULL) &&
           EGifPutExtensionLeader(a->gif, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(a->gif, (int)strlen(application), application) &&
           EGifPutExtensionBlock(a->gif, sizeof for_ever, for_ever) &&
           EGifPutExtensionTrailer(a->gif);
}

bool vp_record_gif(vp_machine *m, vp_error *error)
{
    if (machine_observer(m, &animation_class) != NULL)
        return true;
    animation *a = observer_create(&animation_class, sizeof *a, error);
    if (a == NULL)
        return false;
    *a = (animation){.observer = a->observer,
                     .width = m->panel.width,
                     .height = m->panel.height,
                     .changed = {0, 0, m->panel.width, m->panel.height},
                     .shown_ns = m->board.now_ns};
    a->file = temp_file_open(error);
    if (a->file == NULL || !(begin(a) || fail(error, OUT_OF_MEMORY))) {
        observer_destroy(&a->observer);
        return false;
    }
    vp_picture(m, a->shown);
    machine_attach(m, &a->observer);
    return true;
}

static bool write_animation(FILE *out, const void *content)
{
    const animation *a = content;
    return temp_file_copy(a->file, out);
}

bool vp_write_gif(vp_machine *m, const char *path, vp_error *error)
{
    animation *a = machine_observer(m, &animation_class);
    if (a == NULL)
        return fail(error, "%s: nothing was recorded; call vp_record_gif first", path);
    take_frame(a, m);
    put_frame(a, LONGEST_HOLD_NS);
    a->failed |= !EGifCloseFile(a->gif, NULL);
    a->gif = NULL;
    bool written = temp_file_check(a->file, path, error) &&
                   (!a->failed || fail(error, OUT_OF_MEMORY)) &&
                   atomic_file_write(path, write_animation, a, error);
    machine_detach(m, &animation_class);
    return written;
}
