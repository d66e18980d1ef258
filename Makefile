# `make help` lists the targets.

VERSION := $(shell sed -n 's/.*return "\([0-9.]*\)";/\1/p' emu/names.c)
BUILD ?= build
CFLAGS ?= -O2 -g

# Fused multiply-adds would round differently from one CPU to the next.
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -ffp-contract=off -I.
# Table rows leave their trailing members at zero on purpose.
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wvla \
            -Wno-missing-field-initializers
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
LIBS := -lpng -ljansson -lyaml -lzip -lgif -lz -lm -pthread
# Only the debugger needs these. As system headers, SDL's are spared our warnings.
SDL_FLAGS = $(patsubst -I%,-isystem %,$(shell sdl2-config --cflags))
SDL_LIBS := -lSDL2 -lSDL2_ttf

PACKAGES := gcc libc6-dev libpng-dev libjansson-dev libyaml-dev zlib1g-dev libzip-dev libgif-dev \
            libcmocka-dev pkg-config libsdl2-dev libsdl2-ttf-dev fonts-dejavu-core xvfb xauth xdotool
CI_PACKAGES := clang-format clang-tidy cppcheck python3-numpy python3-pil sigrok-cli gtkwave \
               clang libclang-rt-dev

sources_in = $(sort $(shell find $(1) -name '*.c'))
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

LIB_SOURCES := $(call sources_in,core controllers emu)
HOST_SOURCES := $(call sources_in,frontends/host)
CLI_SOURCES := $(call sources_in,frontends/cli)
VIEW_SOURCES := $(call sources_in,frontends/sdl)
SOURCES := $(LIB_SOURCES) $(HOST_SOURCES) $(CLI_SOURCES) $(VIEW_SOURCES)
PROGRAMS := $(BUILD)/vpanel $(BUILD)/vpanel-view $(BUILD)/lib/libvpanel.a \
            $(BUILD)/lib/pkgconfig/vpanel.pc
TEST_SOURCES := $(call sources_in,tests)
SUPPORT_SOURCES := $(call sources_in,tests/support)
HEADERS := $(sort $(shell find core controllers emu frontends tests -name '*.h'))
TESTS := $(patsubst %.c,$(BUILD)/%,$(filter %_test.c,$(TEST_SOURCES)))

BENCHES := bench scenarios viewer captures
# What tests and benchmarks run, beyond the programs; and code in other languages, for the layout.
EXAMPLES :=
OTHER_CODE :=

# In `make -j deps test`, nothing may compile before the packages are there.
AFTER_DEPS := $(filter deps deps-ci,$(MAKECMDGOALS))

.PHONY: all help deps deps-ci demo test sanitize bench fuzz docs check-docs format lint typecheck clean
.SECONDARY:
.DELETE_ON_ERROR:

# Each door for firmware adds to the lists above, and has rules of its own.
.DEFAULT_GOAL := all
include $(wildcard frontends/*/door.mk)

all: $(PROGRAMS) ## build the programs and the library

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 12

define install_packages
	@missing=$$(for package in $(1); do \
	    dpkg-query -W -f '$${Status}' $$package 2>/dev/null | grep -q 'ok installed' \
	        || echo $$package; done); \
	if [ -n "$$missing" ]; then \
	    sudo=$$([ "$$(id -u)" = 0 ] || echo sudo); \
	    $$sudo apt-get update && $$sudo env DEBIAN_FRONTEND=noninteractive \
	        apt-get install -y --no-install-recommends $$missing; \
	fi
endef

deps: ## install the Debian packages for building and testing
	$(call install_packages,$(PACKAGES))

deps-ci: deps ## also those that .ci/run needs
	$(call install_packages,$(CI_PACKAGES))

$(BUILD)/obj/%.o: %.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libvpanel.a: $(call objects_of,$(LIB_SOURCES))
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/libhost.a: $(call objects_of,$(HOST_SOURCES))
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/obj/frontends/host/live.o: CPPFLAGS += -DPROGRAM_FOLDER='"$(abspath $(BUILD))/"'

# The library for users has only the vp_ names, so that none of ours can meet one of theirs.
$(BUILD)/lib/libvpanel.a: $(call objects_of,$(LIB_SOURCES) $(HOST_SOURCES))
	@mkdir -p $(@D) $(BUILD)/include
	@cp emu/vpanel.h frontends/host/vpanel-host.h $(BUILD)/include
	@$(LD) -r $^ -o $(@D)/vpanel.o
	@objcopy --wildcard --keep-global-symbol='vp_*' $(@D)/vpanel.o
	@rm -f $@ && $(AR) qcs $@ $(@D)/vpanel.o && rm $(@D)/vpanel.o

$(BUILD)/lib/pkgconfig/vpanel.pc: Makefile
	@mkdir -p $(@D)
	@printf '%s\n' 'prefix=$${pcfiledir}/../..' 'Name: vpanel' 'Version: $(VERSION)' \
	    'Description: Emulated display modules' 'Cflags: -I$${prefix}/include' \
	    'Libs: -L$${prefix}/lib -lvpanel $(LIBS)' >$@

$(BUILD)/vpanel: $(call objects_of,$(CLI_SOURCES)) $(BUILD)/libhost.a $(BUILD)/libvpanel.a
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

WITH_SDL := frontends/sdl tests/sdl tests/bench/viewer
$(foreach part,$(WITH_SDL),$(BUILD)/obj/$(part)%.o $(BUILD)/tidy/$(part)%.ok) \
    $(BUILD)/obj/tests/bench/viewer.o: LANGUAGE += $(SDL_FLAGS)
VIEW_PARTS := $(call objects_of,$(filter-out %/main.c,$(VIEW_SOURCES)))

$(BUILD)/vpanel-view: $(call objects_of,$(VIEW_SOURCES)) $(BUILD)/libvpanel.a
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(SDL_LIBS) $(LIBS) -o $@

$(filter $(BUILD)/tests/sdl/%,$(TESTS)) $(BUILD)/tests/bench/viewer: $(VIEW_PARTS)
$(BUILD)/tests/sdl/% $(BUILD)/tests/bench/viewer: LIBS += $(SDL_LIBS)

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(call objects_of,$(SUPPORT_SOURCES)) $(BUILD)/libvpanel.a
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) -lcmocka $(LIBS) -o $@

demo: $(PROGRAMS) ## replay the bundled trace into build/demo.png
	$(BUILD)/vpanel replay scenarios/demo.vpt --png $(BUILD)/demo.png
	@echo "The glass is in $(BUILD)/demo.png"

test: $(TESTS) $(PROGRAMS) $(EXAMPLES) ## run the tests
	@status=0; for test in $(TESTS); do \
	    VPANEL=$(abspath $(BUILD)/vpanel) $$test || status=1; done; exit $$status

sanitize: | $(AFTER_DEPS) ## run the tests under ASan and UBSan
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g $(SANITIZERS)' test

bench: $(addprefix $(BUILD)/tests/bench/,$(BENCHES)) | $(PROGRAMS) $(EXAMPLES) ## measure speed and memory
	@for bench in $^; do VPANEL=$(abspath $(BUILD)/vpanel) $$bench || exit; done

$(BUILD)/fuzzer: $(call objects_of,$(call sources_in,tests/fuzz) $(SUPPORT_SOURCES) $(addprefix frontends/avr/,image.c wiring.c chips.c)) $(BUILD)/libhost.a $(BUILD)/libvpanel.a
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ -lcmocka $(LIBS) -o $@

FUZZ_SECONDS ?= 20
FUZZER = $(abspath $(BUILD)/fuzz/fuzzer)

fuzz: | $(AFTER_DEPS) ## run libFuzzer on each parser, for FUZZ_SECONDS each
	@$(MAKE) --no-print-directory -s BUILD=$(BUILD)/fuzz CC=clang LDFLAGS=-fsanitize=fuzzer \
	    CFLAGS='-O1 -g $(SANITIZERS) -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp' $(BUILD)/fuzz/fuzzer >/dev/null
	@for target in $(or $(FUZZ_TARGETS),$$($(FUZZER))); do \
	    folder=$(BUILD)/fuzz/runs/$$target; mkdir -p $$folder; \
	    (cd $$folder && VPANEL_FUZZ=$$target $(FUZZER) -max_total_time=$(FUZZ_SECONDS) -timeout=20 \
	        corpus 2>log) || { tail -n 40 $$folder/log; echo "The input is in $$folder"; exit 1; }; \
	    echo "$$target: $$(tail -n 1 $$folder/log)"; done

docs: $(BUILD)/tests/docs/tables ## regenerate the manual's tables from the code's
	@$< docs/*.md

check-docs: $(BUILD)/tests/docs/tables ## fail if those tables are out of date
	@$< --check docs/*.md

format: ## lay the code out with clang-format
	clang-format -i $(SOURCES) $(TEST_SOURCES) $(HEADERS) $(OTHER_CODE)

lint: $(patsubst %,$(BUILD)/tidy/%.ok,$(SOURCES) $(TEST_SOURCES)) ## clang-format and clang-tidy
	@clang-format --dry-run --Werror $(SOURCES) $(TEST_SOURCES) $(HEADERS) $(OTHER_CODE)

# Its default of 225,000 paths a function would take .ci/run past ten minutes.
ANALYSER_DEPTH ?= -Xclang -analyzer-config -Xclang max-nodes=15000

$(BUILD)/tidy/%.ok: % $(HEADERS) .clang-tidy | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(LANGUAGE) $(ANALYSER_DEPTH) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@mv $@.log $@

typecheck: | $(AFTER_DEPS) ## warnings as errors, and cppcheck
	@$(MAKE) --no-print-directory -s BUILD=$(BUILD)/strict CFLAGS='-O2 -Werror' all >/dev/null
	@cppcheck -j$$(nproc) --quiet --error-exitcode=1 --std=c11 --inline-suppr -I. \
	    --enable=warning,performance,portability $(SOURCES)

clean: ## remove what was built
	rm -rf $(BUILD)

-include $(patsubst %.o,%.d,$(call objects_of,$(SOURCES) $(TEST_SOURCES)))
