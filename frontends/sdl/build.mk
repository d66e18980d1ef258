# `vpanel view`. Nothing else links SDL.

WITH_SDL ?= $(call have,pkg-config --exists sdl2 SDL2_ttf)
PACKAGES += libsdl2-dev libsdl2-ttf-dev fonts-dejavu-core xvfb xauth xdotool

VIEW_SOURCES := $(call sources_in,frontends/sdl)
VIEW_PARTS := $(call objects_of,$(filter-out %/main.c,$(VIEW_SOURCES)))
SDL_USERS := frontends/sdl/% tests/sdl/% tests/bench/viewer%
# As system headers, SDL's are spared our warnings.
SDL_FLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags-only-I sdl2))
SDL_LIBS := -lSDL2 -lSDL2_ttf
NO_SDL := \`vpanel view\` and --window, which need SDL2 and SDL2_ttf

ifeq ($(WITH_SDL),yes)
SOURCES += $(VIEW_SOURCES)
PROGRAMS += $(BUILD)/vpanel-view
BENCHES += viewer
else
LEFT_OUT += $(SDL_USERS)
MISSING += NO_SDL
endif

$(addprefix $(BUILD)/obj/,$(SDL_USERS)) $(addprefix $(BUILD)/tidy/,$(SDL_USERS)): \
    LANGUAGE += $(SDL_FLAGS)

$(BUILD)/vpanel-view: $(call objects_of,$(VIEW_SOURCES)) $(LIBRARIES)
	$(call link,$(SDL_LIBS))

VIEW_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/sdl/*_test.c) tests/bench/viewer.c)
$(VIEW_TESTS): $(VIEW_PARTS)
$(VIEW_TESTS): LIBS += $(SDL_LIBS)
