/* What a capture leaves in the machine for the report. */
#ifndef EMU_READ_CAPTURE_LOG_H
#define EMU_READ_CAPTURE_LOG_H

#include "core/text.h"
#include "emu/machine/observer.h"
#include "emu/read/remarks.h"

#define COMPARISON_LIMIT 10000

typedef struct {
    uint64_t time_ns;
    phrase after; /* "PON (04h)" */
    uint64_t captured_ns, modelled_ns;
    bool unfinished; /* the capture ended first */
} busy_record;

typedef struct {
    uint64_t time_ns;
    uint8_t code;
    uint32_t captured, modelled;
} read_record;

/* Comparisons past the limit are judged, but not listed. */
typedef struct {
    observer observer;
    const char *format, *bus;
    char map[REMARK_BYTES];
    uint64_t slack_ns;
    remark_list remarks;
    size_t busy_count, read_count;
    busy_record busy[COMPARISON_LIMIT];
    read_record reads[COMPARISON_LIMIT];
} capture_log;

/* A machine has one of this class once it has played a capture. */
extern const observer_class capture_log_class;

#endif
