/* The keys of a module file, and what each does to the module. */
#ifndef EMU_READ_MODULE_KEYS_H
#define EMU_READ_MODULE_KEYS_H

#include "controllers/chip_class.h"
#include "core/epaper/otp.h"
#include "emu/text/yaml_tree.h"

/* Keys are applied in this order, whatever the file's, so each can rely on those above it. */
enum {
    KEY_FORMAT,
    KEY_BASE,
    KEY_CONTROLLER,
    KEY_NAME,
    KEY_DESCRIPTION,
    KEY_CHIPS,
    KEY_TRANSPOSE,
    KEY_SIZE,
    KEY_SOURCE_OFFSET,
    KEY_GATE_OFFSET,
    KEY_MIRROR,
    KEY_CURRENT, /* one for each supply_state */
    KEY_RESET_VALUES = KEY_CURRENT + SUPPLY_STATES,
    KEY_SUBPIXELS, /* this and the next three are for a TFT only */
    KEY_CRYSTAL,
    KEY_INVERTS,
    KEY_RAM,
    KEY_FILM, /* this and the rest are for e-paper only */
    KEY_SPEED,
    KEY_COLDEST,
    KEY_HOTTEST,
    KEY_REST,
    KEY_RAILS_RISE,
    KEY_RAILS_FALL,
    KEY_VCOM,
    KEY_EXTERNAL_SENSOR,
    KEY_REFRESH,
    KEY_FAST_REFRESH,
    KEY_SHORT_REFRESH,
    KEY_GREY_REFRESH,
    KEY_PING_PONG,
    KEY_OTP,
    KEY_SLAVE_OTP,
    KEY_COUNT
};

typedef struct {
    const char *path;
    const void *bytes; /* NULL if the file is to be read */
    size_t size;
    char *values[KEY_COUNT]; /* NULL where the key is absent */
    document *file;
    const node *reset_values;
    uint64_t lines[KEY_COUNT];
    module module;
    uint8_t images[MAX_CHIPS][OTP_CAPACITY];
} description;

typedef struct {
    const char *name;
    bool (*read)(description *d, size_t key, const char *value, vp_error *error);
} module_key;

extern const module_key module_keys[KEY_COUNT];

#endif
