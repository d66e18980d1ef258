# `vpanel avr`. simavr is GPL-3, so nothing else that is installed links it.

WITH_SIMAVR ?= $(call have,$(CC) -E -include simavr/sim_avr.h -x c /dev/null)
AVR_SOURCES := $(call sources_in,frontends/avr)
AVR_OUT := $(BUILD)/scenarios/avr
AVR_FLAGS := -Os -g -DF_CPU=16000000UL -ffunction-sections -fdata-sections -Wl,--gc-sections
AVR_ARDUINO := /usr/share/arduino/hardware/arduino/avr
AVR_CORE := $(addprefix $(AVR_ARDUINO)/cores/arduino/,wiring.c wiring_digital.c hooks.c main.cpp \
              HardwareSerial.cpp HardwareSerial0.cpp Print.cpp)

OTHER_CODE += scenarios/avr/epaper.c scenarios/avr/shield.cpp
PACKAGES += libsimavr-dev gcc-avr avr-libc binutils-avr arduino-core-avr
NO_SIMAVR := \`vpanel avr\`, which needs simavr

ifeq ($(WITH_SIMAVR),yes)
SOURCES += $(AVR_SOURCES)
PROGRAMS += $(BUILD)/vpanel-avr
EXAMPLES += $(addprefix $(AVR_OUT)/,epaper.elf epaper.hex epaper-mega.elf epaper-mega.hex \
              epaper-bit-banged.elf epaper-no-wait.elf shield.elf shield-mega.elf)
BENCHES += avr stacks
KIT += $(if $(call have,avr-gcc --version),scenarios/avr/epaper.elf)
else
LEFT_OUT += tests/emu/log_test.c tests/host/firmware_test.c tests/avr/% tests/bench/avr.c tests/bench/bare_simavr.c
MISSING += NO_SIMAVR
endif

$(BUILD)/vpanel-avr: $(call objects_of,$(AVR_SOURCES)) $(LIBRARIES)
	$(call link,-lsimavr)

$(BUILD)/tests/bench/avr: | $(BUILD)/tests/bench/bare_simavr
$(BUILD)/tests/bench/bare_simavr: $(BUILD)/obj/tests/bench/bare_simavr.o
	@mkdir -p $(@D)
	$(call link,-lsimavr)

AVR_MCU = $(if $(findstring -mega,$(@F)),atmega2560,atmega328p)
AVR_VARIANT = $(if $(findstring -mega,$(@F)),mega,standard)
$(AVR_OUT)/epaper-bit-banged.elf: AVR_FLAGS += -DBIT_BANGED
$(AVR_OUT)/epaper-no-wait.elf: AVR_FLAGS += -DNO_WAIT

$(addprefix $(AVR_OUT)/epaper,.elf -mega.elf -bit-banged.elf -no-wait.elf): scenarios/avr/epaper.c frontends/avr/build.mk \
    | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@echo "  AVR $@"
	@avr-gcc -mmcu=$(AVR_MCU) $(AVR_FLAGS) -std=c11 -Wall -Wextra $< -o $@

$(addprefix $(AVR_OUT)/shield,.elf -mega.elf): scenarios/avr/shield.cpp | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@echo "  AVR $@"
	@avr-gcc -mmcu=$(AVR_MCU) $(AVR_FLAGS) -fno-exceptions -I$(AVR_ARDUINO)/cores/arduino \
	    -I$(AVR_ARDUINO)/variants/$(AVR_VARIANT) $< $(AVR_CORE) -o $@

$(AVR_OUT)/%.hex: $(AVR_OUT)/%.elf
	@avr-objcopy -O ihex -R .eeprom $< $@

# The gallery has a scenario that runs it.
scenarios/avr/epaper.elf: $(AVR_OUT)/epaper.elf
	@cmp -s $< $@ || cp $< $@
