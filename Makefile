# `make help` lists the targets. Each front end has its rules in its build.mk; installing is in
# frontends/install.mk, and the checks are in tests/checks.mk.

VERSION := $(shell sed -n 's/^.define VP_VERSION "\(.*\)"/\1/p' emu/vpanel.h)
BUILD ?= build
CFLAGS ?= -O2 -g
OBJCOPY ?= objcopy
NM ?= nm

# Fused multiply-adds would round differently from one CPU to the next. Of OpenMP, only the
# hint to vectorise a loop is used, which needs no library.
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -ffp-contract=off -fopenmp-simd -I.
# The same objects go into the shared library.
CODE := -fPIC -fno-semantic-interposition
# Table rows leave their trailing members at zero on purpose, and sanitizers keep clang from taking
# that hint.
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wvla \
            -Wno-missing-field-initializers -Wno-pass-failed
LIBS := -lpng -ljansson -lyaml -lzip -lgif -ldw -lelf -lz -lm -pthread

sources_in = $(sort $(shell find $(1) -name '*.c'))
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

CORE_SOURCES := $(call sources_in,core controllers emu/machine)
LIB_SOURCES := $(filter-out %/core_only.c,$(call sources_in,core controllers emu))
HOST_SOURCES := $(call sources_in,frontends/host)
LIBRARIES := $(BUILD)/libhost.a $(BUILD)/libvpanel.a

# The front ends add to these lists.
SOURCES := $(sort $(CORE_SOURCES) $(LIB_SOURCES)) $(HOST_SOURCES)
PACKAGES := gcc libc6-dev libpng-dev libjansson-dev libyaml-dev zlib1g-dev libzip-dev libgif-dev \
            libdw-dev libcmocka-dev pkg-config
PROGRAMS :=
# What users compile against, in $(BUILD)/lib and $(BUILD)/include.
KIT :=
# What tests and benchmarks run, beyond the programs.
EXAMPLES :=
BENCHES := bench scenarios captures
# Code that is not C, or is not built with our flags, for clang-format.
OTHER_CODE :=
# Patterns of the sources, tests too, whose libraries are missing.
LEFT_OUT :=

# In `make -j deps test`, nothing may compile before the packages are there.
AFTER_DEPS := $(filter deps deps-ci,$(MAKECMDGOALS))
# "yes" if that shell command succeeds, or `make deps` is about to see that it does.
have = $(if $(AFTER_DEPS),yes,$(shell { $(1); } >/dev/null 2>&1 && echo yes))

# $(call link,LIBRARIES,LINKER); both may be left out.
define link
	@echo "  LD  $@"
	@$(or $(2),$(CC)) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) $(1) $(LIBS) -o $@
endef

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

.PHONY: all help deps demo clean
.SECONDARY:
.DELETE_ON_ERROR:
.DEFAULT_GOAL := all

include $(sort $(wildcard frontends/*/build.mk)) frontends/install.mk tests/checks.mk

all: $(PROGRAMS) $(KIT) $(INSTALLABLE) ## build the programs and the libraries
	@$(foreach note,$(MISSING),echo "Left out: $($(note))";) true

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' $(filter-out %.d,$(MAKEFILE_LIST)) | expand -t 12

deps: ## install the Debian packages for building and testing
	$(call install_packages,$(sort $(PACKAGES)))

demo: all ## replay the bundled trace into build/demo.png
	$(BUILD)/vpanel replay scenarios/demo.vpt --png $(BUILD)/demo.png
	@echo "The glass is in $(BUILD)/demo.png"

clean: ## remove what was built
	rm -rf $(BUILD) scenarios/avr/epaper.elf

COMPILE = $(CC) $(LANGUAGE) $(CODE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/obj/%.o: %.c Makefile | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(COMPILE)

$(BUILD)/libvpanel.a: $(call objects_of,$(LIB_SOURCES))
$(BUILD)/libhost.a: $(call objects_of,$(HOST_SOURCES))
$(LIBRARIES):
	@rm -f $@ && $(AR) qcs $@ $^

-include $(patsubst %.o,%.d,$(call objects_of,$(SOURCES) $(TEST_SOURCES)))
