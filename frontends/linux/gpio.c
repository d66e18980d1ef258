/* /dev/gpiochipN, as linux/gpio.h describes it. Requests of ABI v1 are put in the terms of v2. */
#include <errno.h>
#include <string.h>

#include "frontends/linux/board.h"

#define FLAG(name) ((uint64_t)GPIO_V2_LINE_FLAG_##name)
#define MASK(index) (UINT64_C(1) << (index))
#define DIRECTIONS (FLAG(INPUT) | FLAG(OUTPUT))
#define REFUSED FLAG(USED) /* no request may have it */
#define EVENTS_PER_LINE 16

typedef struct gpio_v2_line_config line_config;

typedef union {
    struct gpiochip_info chip;
    struct gpioline_info info_v1;
    struct gpiohandle_request lines_v1;
    struct gpioevent_request events_v1;
    struct gpiohandle_config config_v1;
    struct gpiohandle_data values_v1;
    struct gpio_v2_line_info info;
    struct gpio_v2_line_request lines;
    line_config config;
    struct gpio_v2_line_values values;
} argument;

static const struct {
    uint32_t request, info;
    uint64_t flag;
} v1_flags[] = {
    {0, GPIOLINE_FLAG_KERNEL, FLAG(USED)},
    {GPIOHANDLE_REQUEST_INPUT, 0, FLAG(INPUT)},
    {GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT, FLAG(OUTPUT)},
    {GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW, FLAG(ACTIVE_LOW)},
    {GPIOHANDLE_REQUEST_OPEN_DRAIN, GPIOLINE_FLAG_OPEN_DRAIN, FLAG(OPEN_DRAIN)},
    {GPIOHANDLE_REQUEST_OPEN_SOURCE, GPIOLINE_FLAG_OPEN_SOURCE, FLAG(OPEN_SOURCE)},
    {GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP, FLAG(BIAS_PULL_UP)},
    {GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIOLINE_FLAG_BIAS_PULL_DOWN, FLAG(BIAS_PULL_DOWN)},
    {GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE, FLAG(BIAS_DISABLED)},
};

static uint64_t bits_of(const uint8_t *values)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < GPIOHANDLES_MAX; i++)
        bits |= values[i] != 0 ? MASK(i) : 0;
    return bits;
}

static line_config config_of_v1(uint32_t flags, uint64_t values)
{
    line_config config = {.num_attrs = 1};
    config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
    config.attrs[0].attr.values = values;
    config.attrs[0].mask = UINT64_MAX;
    for (size_t i = 0; i < COUNT_OF(v1_flags); i++) {
        config.flags |= (flags & v1_flags[i].request) != 0 ? v1_flags[i].flag : 0;
        flags &= ~v1_flags[i].request;
    }
    config.flags |= flags != 0 ? REFUSED : 0;
    return config;
}

/* The first attribute that names the line wins. */
static uint64_t attribute(const line_config *config, uint32_t id, size_t index, uint64_t otherwise)
{
    for (size_t i = 0; i < config->num_attrs; i++)
        if (config->attrs[i].attr.id == id && (config->attrs[i].mask & MASK(index)) != 0)
            return config->attrs[i].attr.values;
    return otherwise;
}

static bool are_valid(uint64_t flags)
{
    /* Of each group at most one flag may be set, and then one of `needs` too. */
    static const struct {
        uint64_t group, needs;
    } rules[] = {
        {DIRECTIONS, DIRECTIONS},
        {FLAG(EDGE_RISING), FLAG(INPUT)},
        {FLAG(EDGE_FALLING), FLAG(INPUT)},
        {FLAG(OPEN_DRAIN) | FLAG(OPEN_SOURCE), FLAG(OUTPUT)},
        {FLAG(BIAS_PULL_UP) | FLAG(BIAS_PULL_DOWN) | FLAG(BIAS_DISABLED), DIRECTIONS},
    };
    uint64_t known = FLAG(ACTIVE_LOW) | FLAG(EVENT_CLOCK_REALTIME);
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        uint64_t chosen = flags & rules[i].group;
        if ((chosen & (chosen - 1)) != 0 || (chosen != 0 && (flags & rules[i].needs) == 0))
            return false;
        known |= rules[i].group;
    }
    return (flags & ~known) == 0;
}

static bool is_zero(const void *padding, size_t size)
{
    const uint8_t *bytes = padding;
    while (size > 0 && bytes[size - 1] == 0)
        size--;
    return size == 0;
}

static bool is_valid(const line_config *config, size_t count)
{
    if (config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX ||
        !is_zero(config->padding, sizeof config->padding))
        return false;
    for (size_t i = 0; i < count; i++) {
        uint64_t flags = attribute(config, GPIO_V2_LINE_ATTR_ID_FLAGS, i, config->flags);
        bool is_debounced =
            attribute(config, GPIO_V2_LINE_ATTR_ID_DEBOUNCE, i, UINT64_MAX) != UINT64_MAX;
        if (!are_valid(flags) || (is_debounced && (flags & FLAG(INPUT)) == 0))
            return false;
    }
    return true;
}

static bool is_inverted(const line *l)
{
    return (l->flags & FLAG(ACTIVE_LOW)) != 0;
}

/* A request takes a line as it is; a change leaves it out, unless it gives a direction. */
static int32_t configure(board *b, const device *d, const line_config *config, bool is_change)
{
    if (!is_valid(config, d->count))
        return -EINVAL;
    for (size_t i = 0; i < d->count; i++) {
        line *l = &b->lines[d->offsets[i]];
        uint64_t values = attribute(config, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, i, 0);
        uint64_t flags = attribute(config, GPIO_V2_LINE_ATTR_ID_FLAGS, i, config->flags);
        bool keeps_direction = (flags & DIRECTIONS) == 0;
        if (keeps_direction && is_change)
            continue;
        l->flags = flags | (keeps_direction ? l->flags & FLAG(OUTPUT) : 0);
        if (flags & (FLAG(EDGE_RISING) | FLAG(EDGE_FALLING))) /* it is watched, if never read */
            vp_host_pin_read(b->host, d->offsets[i], vp_now_ns(b->machine));
        if (flags & FLAG(OUTPUT))
            drive_line(b, l, ((values & MASK(i)) != 0) != is_inverted(l));
        else if (l->wire == NULL && (flags & (FLAG(BIAS_PULL_UP) | FLAG(BIAS_PULL_DOWN))) != 0)
            l->level = (flags & FLAG(BIAS_PULL_UP)) != 0;
    }
    return 0;
}

static int32_t claim(board *b, device_kind kind, const uint32_t *offsets, uint32_t count,
                     const char *consumer, line_config config, uint32_t event_room)
{
    uint64_t seen = 0;
    if (count == 0 || count > GPIO_V2_LINES_MAX || !is_valid(&config, count))
        return -EINVAL;
    for (size_t i = 0; i < count; i++) {
        if (offsets[i] >= LINE_COUNT)
            return -EINVAL;
        if (b->lines[offsets[i]].owner != NULL || (seen & MASK(offsets[i])) != 0)
            return -EBUSY;
        seen |= MASK(offsets[i]);
    }
    device *d = open_device(b, kind);
    if (d == NULL)
        return -EMFILE;
    d->count = count;
    d->event_room = event_room != 0 ? event_room : count * EVENTS_PER_LINE;
    snprintf(d->consumer, sizeof d->consumer, "%.*s", GPIO_MAX_NAME_SIZE - 1,
             consumer[0] != '\0' ? consumer : "?");
    for (size_t i = 0; i < count; i++) {
        d->offsets[i] = offsets[i];
        b->lines[offsets[i]].owner = d;
        b->lines[offsets[i]].events = 0;
        b->lines[offsets[i]].was_claimed = true;
    }
    return configure(b, d, &config, false);
}

#define HANDLER(name) static int32_t name(board *b, __attribute__((unused)) device *d, argument *a)

HANDLER(chip_info)
{
    (void)b;
    a->chip = (struct gpiochip_info){"gpiochip0", "pinctrl-bcm2711", LINE_COUNT};
    return 0;
}

HANDLER(line_info)
{
    uint32_t offset = a->info.offset;
    if (offset >= LINE_COUNT || !is_zero(a->info.padding, sizeof a->info.padding))
        return -EINVAL;
    const line *l = &b->lines[offset];
    a->info = (struct gpio_v2_line_info){.offset = offset};
    a->info.flags = l->flags & FLAG(OUTPUT) ? FLAG(OUTPUT) : FLAG(INPUT);
    snprintf(a->info.name, sizeof a->info.name, "GPIO%u", offset);
    if (l->owner != NULL) {
        a->info.flags |= l->flags | FLAG(USED);
        memcpy(a->info.consumer, l->owner->consumer, sizeof a->info.consumer);
    }
    return 0;
}

HANDLER(line_info_v1)
{
    argument wide = {.info = {.offset = a->info_v1.line_offset}};
    int32_t result = line_info(b, d, &wide);
    a->info_v1.flags = 0;
    for (size_t i = 0; i < COUNT_OF(v1_flags); i++)
        a->info_v1.flags |= (wide.info.flags & v1_flags[i].flag) != 0 ? v1_flags[i].info : 0;
    memcpy(a->info_v1.name, wide.info.name, sizeof wide.info.name);
    memcpy(a->info_v1.consumer, wide.info.consumer, sizeof wide.info.consumer);
    return result;
}

HANDLER(get_lines)
{
    const struct gpio_v2_line_request *r = &a->lines;
    if (!is_zero(r->padding, sizeof r->padding))
        return -EINVAL;
    return claim(b, LINES_V2, r->offsets, r->num_lines, r->consumer, r->config,
                 r->event_buffer_size);
}

HANDLER(get_lines_v1)
{
    const struct gpiohandle_request *r = &a->lines_v1;
    return claim(b, LINES_V1, r->lineoffsets, r->lines, r->consumer_label,
                 config_of_v1(r->flags, bits_of(r->default_values)), 0);
}

HANDLER(get_events_v1)
{
    const struct gpioevent_request *r = &a->events_v1;
    line_config config = config_of_v1(r->handleflags, 0);
    config.flags |= FLAG(INPUT);
    config.flags |= r->eventflags & GPIOEVENT_REQUEST_RISING_EDGE ? FLAG(EDGE_RISING) : 0;
    config.flags |= r->eventflags & GPIOEVENT_REQUEST_FALLING_EDGE ? FLAG(EDGE_FALLING) : 0;
    config.flags |= r->eventflags & ~(uint32_t)GPIOEVENT_REQUEST_BOTH_EDGES ? REFUSED : 0;
    return claim(b, EVENTS_V1, &r->lineoffset, 1, r->consumer_label, config, 0);
}

HANDLER(set_config)
{
    return configure(b, d, &a->config, true);
}

HANDLER(set_config_v1)
{
    line_config config = config_of_v1(a->config_v1.flags, bits_of(a->config_v1.default_values));
    return (config.flags & DIRECTIONS) != 0 ? configure(b, d, &config, true) : -EINVAL;
}

static bool names_a_line(const device *d, uint64_t mask)
{
    return (mask & (MASK(d->count) - 1)) != 0;
}

HANDLER(get_values)
{
    a->values.bits = 0;
    for (size_t i = 0; i < d->count; i++) {
        const line *l = &b->lines[d->offsets[i]];
        if ((a->values.mask & MASK(i)) != 0 && sense_line(b, l) != is_inverted(l))
            a->values.bits |= MASK(i);
    }
    return names_a_line(d, a->values.mask) ? 0 : -EINVAL;
}

HANDLER(get_values_v1)
{
    argument wide = {.values.mask = UINT64_MAX};
    int32_t result = get_values(b, d, &wide);
    for (size_t i = 0; i < GPIOHANDLES_MAX; i++)
        a->values_v1.values[i] = (wide.values.bits & MASK(i)) != 0;
    return result;
}

HANDLER(set_values)
{
    for (size_t i = 0; i < d->count; i++)
        if ((a->values.mask & MASK(i)) != 0 && (b->lines[d->offsets[i]].flags & FLAG(OUTPUT)) == 0)
            return -EPERM;
    for (size_t i = 0; i < d->count; i++) {
        line *l = &b->lines[d->offsets[i]];
        if ((a->values.mask & MASK(i)) != 0)
            drive_line(b, l, ((a->values.bits & MASK(i)) != 0) != is_inverted(l));
    }
    return names_a_line(d, a->values.mask) ? 0 : -EINVAL;
}

HANDLER(set_values_v1)
{
    argument wide = {.values = {bits_of(a->values_v1.values), UINT64_MAX}};
    return set_values(b, d, &wide);
}

static const struct {
    uint64_t code;
    device_kind kind;
    int32_t (*run)(board *b, device *d, argument *a);
    uint32_t fd_offset;
} ioctls[] = {
    {GPIO_GET_CHIPINFO_IOCTL, GPIO_CHIP, chip_info},
    {GPIO_GET_LINEINFO_IOCTL, GPIO_CHIP, line_info_v1},
    {GPIO_GET_LINEHANDLE_IOCTL, GPIO_CHIP, get_lines_v1, offsetof(argument, lines_v1.fd)},
    {GPIO_GET_LINEEVENT_IOCTL, GPIO_CHIP, get_events_v1, offsetof(argument, events_v1.fd)},
    {GPIOHANDLE_GET_LINE_VALUES_IOCTL, LINES_V1, get_values_v1},
    {GPIOHANDLE_GET_LINE_VALUES_IOCTL, EVENTS_V1, get_values_v1},
    {GPIOHANDLE_SET_LINE_VALUES_IOCTL, LINES_V1, set_values_v1},
    {GPIOHANDLE_SET_CONFIG_IOCTL, LINES_V1, set_config_v1},
    {GPIO_V2_GET_LINEINFO_IOCTL, GPIO_CHIP, line_info},
    {GPIO_V2_GET_LINE_IOCTL, GPIO_CHIP, get_lines, offsetof(argument, lines.fd)},
    {GPIO_V2_LINE_GET_VALUES_IOCTL, LINES_V2, get_values},
    {GPIO_V2_LINE_SET_VALUES_IOCTL, LINES_V2, set_values},
    {GPIO_V2_LINE_SET_CONFIG_IOCTL, LINES_V2, set_config},
};

/* What the system call itself takes. */
#define GPIO_CALL_NS 1000

int32_t gpio_ioctl(board *b, device *d, packet *p)
{
    pass_time(b, GPIO_CALL_NS);
    for (size_t i = 0; i < COUNT_OF(ioctls); i++) {
        if (ioctls[i].code != p->value || ioctls[i].kind != d->kind)
            continue;
        argument a;
        memcpy(&a, p->bytes, sizeof a);
        int32_t result = ioctls[i].run(b, d, &a);
        memcpy(p->bytes, &a, sizeof a);
        p->fd_offset = ioctls[i].fd_offset;
        return result;
    }
    return -EINVAL;
}
