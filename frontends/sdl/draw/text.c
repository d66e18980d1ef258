/* Text, from glyphs that SDL2_ttf renders once each. */
#include <SDL_ttf.h>
#include <math.h>
#include <stdarg.h>

#include "frontends/sdl/draw/canvas.h"

#define FONT_FOLDER "/usr/share/fonts/truetype/dejavu"
#define GLYPH_SLOTS 509
#define LINE_BYTES 1024
#define PATH_BYTES 4096
#define ELLIPSIS 0x2026
#define REPLACEMENT 0xfffd
#define ALPHA_SHIFT 24

typedef struct {
    uint32_t code;
    int advance, left;
    SDL_Surface *image; /* may be NULL */
} glyph;

typedef struct typeface {
    TTF_Font *font;
    glyph glyphs[GLYPH_SLOTS];
} typeface;

static const struct {
    const char *file;
    double size;
} designs[FACES] = {[SANS] = {"DejaVuSans.ttf", 12},
                    [BOLD] = {"DejaVuSans-Bold.ttf", 12},
                    [MONO] = {"DejaVuSansMono.ttf", 12},
                    [SMALL] = {"DejaVuSans.ttf", 11}};

void close_faces(canvas *c)
{
    for (size_t i = 0; i < FACES && c->faces[i] != NULL; i++) {
        for (size_t slot = 0; slot < GLYPH_SLOTS; slot++)
            SDL_FreeSurface(c->faces[i]->glyphs[slot].image);
        TTF_CloseFont(c->faces[i]->font);
        SDL_free(c->faces[i]);
        c->faces[i] = NULL;
        TTF_Quit();
    }
}

bool open_faces(canvas *c, vp_error *error)
{
    const char *folder = SDL_getenv("VPANEL_FONTS");
    close_faces(c);
    for (size_t i = 0; i < FACES; i++) {
        char path[PATH_BYTES];
        SDL_snprintf(path, sizeof path, "%s/%s", folder != NULL ? folder : FONT_FOLDER,
                     designs[i].file);
        if (TTF_Init() != 0 || (c->faces[i] = SDL_calloc(1, sizeof(typeface))) == NULL)
            return vp_error_set(error, "%s", SDL_GetError());
        c->faces[i]->font = TTF_OpenFont(path, (int)lround(designs[i].size * c->scale));
        if (c->faces[i]->font == NULL)
            return vp_error_set(error,
                                "%s: cannot open the font; install fonts-dejavu-core, or set "
                                "VPANEL_FONTS to its folder",
                                path);
    }
    return true;
}

static const glyph *glyph_of(typeface *t, uint32_t code)
{
    glyph *g = &t->glyphs[code % GLYPH_SLOTS];
    if (g->code != code) {
        SDL_FreeSurface(g->image);
        *g = (glyph){code};
        TTF_GlyphMetrics32(t->font, code, &g->left, NULL, NULL, NULL, &g->advance);
        g->left = MIN(g->left, 0);
        g->image = TTF_RenderGlyph32_Blended(
            t->font, code, (SDL_Color){UINT8_MAX, UINT8_MAX, UINT8_MAX, UINT8_MAX});
    }
    return g;
}

/* Control characters become spaces, and bytes that are not UTF-8 a replacement. */
static uint32_t next_code(const char **at)
{
    enum { ASCII = 0x80, TAIL_MASK = 0xc0, TAIL_BITS = 6, THREE = 0xe0, FOUR = 0xf0, LOW = 0x3f };
    uint32_t code = (uint8_t) * (*at)++;
    if (code < ASCII)
        return MAX(code, (uint32_t)' ');
    if (code < TAIL_MASK)
        return REPLACEMENT;
    unsigned tails = 1U + (code >= THREE) + (code >= FOUR);
    for (code &= (unsigned)LOW >> tails; tails > 0; tails--) {
        if (((uint8_t) * *at & TAIL_MASK) != ASCII)
            return REPLACEMENT;
        code = code << TAIL_BITS | ((uint8_t) * (*at)++ & (unsigned)LOW);
    }
    return MAX(code, (uint32_t)' ');
}

static void stamp(canvas *c, const glyph *g, int left, int top, colour ink)
{
    const SDL_Surface *image = g->image;
    left += g->left;
    for (int y = MAX(top, c->clip.top); image != NULL && y < MIN(top + image->h, c->clip.bottom);
         y++) {
        const uint32_t *from =
            (const void *)((const char *)image->pixels + (ptrdiff_t)(y - top) * image->pitch);
        uint32_t *to = c->pixels + (ptrdiff_t)y * c->width;
        for (int x = MAX(left, c->clip.left), end = MIN(left + image->w, c->clip.right); x < end;
             x++)
            if (from[x - left] >> ALPHA_SHIFT != 0)
                to[x] = blend(to[x], ink, from[x - left] >> ALPHA_SHIFT);
    }
}

double text_width(canvas *c, face style, const char *words)
{
    int width = 0;
    while (*words != '\0')
        width += glyph_of(c->faces[style], next_code(&words))->advance;
    return width / c->scale;
}

static double put_line(canvas *c, box b, face style, colour ink, const char *words)
{
    typeface *t = c->faces[style];
    int x = (int)lround(b.x * c->scale);
    int y = (int)lround((b.y + ROW / 2) * c->scale) - TTF_FontHeight(t->font) / 2;
    bool is_cut = text_width(c, style, words) > b.width;
    double end = (b.x + b.width) * c->scale - glyph_of(t, ELLIPSIS)->advance;
    while (*words != '\0' && b.width > 0) {
        const glyph *g = glyph_of(t, next_code(&words));
        bool is_last = is_cut && x + g->advance > end;
        g = is_last ? glyph_of(t, ELLIPSIS) : g;
        stamp(c, g, x, y, ink);
        x += g->advance;
        words = is_last ? "" : words;
    }
    return x / c->scale;
}

double print(canvas *c, box b, face style, colour ink, const char *format, ...)
{
    char line[LINE_BYTES];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    return put_line(c, b, style, ink, line);
}

void print_right(canvas *c, box b, face style, colour ink, const char *format, ...)
{
    char line[LINE_BYTES];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    double width = fmin(text_width(c, style, line), b.width);
    put_line(c, (box){b.x + b.width - width, b.y, width, b.height}, style, ink, line);
}

/* The bytes up to the last space that fits, or a line's end; of a long word, all that fit. */
static size_t line_length(canvas *c, face style, const char *words, double width)
{
    const char *at = words;
    const char *space = NULL;
    for (int used = 0; *at != '\0' && *at != '\n';) {
        const char *before = at;
        space = *at == ' ' ? at : space;
        used += glyph_of(c->faces[style], next_code(&at))->advance;
        if (before > words && (used > width * c->scale || at - words >= LINE_BYTES / 2))
            return (size_t)((space != NULL ? space : before) - words);
    }
    return (size_t)(at - words);
}

double print_wrapped(canvas *c, box b, face style, colour ink, const char *words)
{
    double height = 0;
    while (*words != '\0') {
        size_t length = line_length(c, style, words, b.width);
        if (height + ROW <= b.height)
            print(c, (box){b.x, b.y + height, b.width + ROW, ROW}, style, ink, "%.*s", (int)length,
                  words);
        words += length + (words[length] == ' ' || words[length] == '\n');
        height += ROW;
    }
    return height;
}
