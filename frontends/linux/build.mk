# `vpanel exec`, and the library that it preloads into the user's program.

EXEC_SOURCES := $(sort $(wildcard frontends/linux/*.c))
PRELOAD_SOURCES := $(call sources_in,frontends/linux/preload)
SOURCES += $(EXEC_SOURCES) $(PRELOAD_SOURCES)
PROGRAMS += $(BUILD)/vpanel-exec $(BUILD)/vpanel-preload.so
EXAMPLES += $(BUILD)/scenarios/linux/stripes
OTHER_CODE += scenarios/linux/stripes.c
BENCHES += linux
PACKAGES += python3-spidev python3-libgpiod python3-periphery libgpiod-dev gpiod

# A sanitizer's runtime must be loaded first, which it is not in the user's program.
UNSANITIZED = $(filter-out -fsanitize% -fno-sanitize% --coverage,$(CFLAGS))

$(BUILD)/vpanel-exec: $(call objects_of,$(EXEC_SOURCES)) $(LIBRARIES)
	$(call link)

$(BUILD)/vpanel-preload.so: $(PRELOAD_SOURCES) $(wildcard frontends/linux/*.h frontends/linux/*/*.h) \
    frontends/host/code_address.h     | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@echo "  LD  $@"
	@$(CC) $(LANGUAGE) $(WARNINGS) $(UNSANITIZED) -U_FORTIFY_SOURCE -shared -fPIC \
	    $(PRELOAD_SOURCES) -ldl -pthread -o $@

$(BUILD)/scenarios/linux/stripes: scenarios/linux/stripes.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@$(CC) $(WARNINGS) $(UNSANITIZED) $< -lgpiod -o $@

$(BUILD)/tidy/frontends/linux/preload/%.ok $(BUILD)/vpanel-preload.so: LANGUAGE += -D_GNU_SOURCE
