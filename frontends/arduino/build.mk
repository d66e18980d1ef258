# Arduino code on the host: `vpanel arduino`, and the same core as a library with its headers.

WITH_ARDUINO ?= $(call have,$(CXX) --version)
ARDUINO_SOURCES := $(sort $(shell find frontends/arduino -name '*.cpp'))
ARDUINO_HEADERS := $(sort $(shell find frontends/arduino/include -name '*.h'))
ARDUINO_OBJECTS := $(patsubst %.cpp,$(BUILD)/obj/%.o,$(ARDUINO_SOURCES))
ARDUINO_COMMAND := $(filter $(BUILD)/obj/frontends/arduino/command/%,$(ARDUINO_OBJECTS))
ARDUINO_MAIN := $(BUILD)/obj/frontends/arduino/main.o
ARDUINO_COPIES := $(ARDUINO_HEADERS:frontends/arduino/include/%=$(BUILD)/include/vpanel-arduino/%)
ARDUINO_PARTS := $(BUILD)/lib/libvpanel-arduino.a $(BUILD)/lib/pkgconfig/vpanel-arduino.pc \
                 $(ARDUINO_COPIES)
ARDUINO_LANGUAGE := -std=c++17 -I. -Ifrontends/arduino/include
ARDUINO_WARNINGS := -Wall -Wextra -Wconversion -Wshadow
ARDUINO_SKETCHES := $(BUILD)/scenarios/arduino/square $(BUILD)/tests/arduino/probe

OTHER_CODE += $(ARDUINO_SOURCES) $(wildcard scenarios/arduino/*.ino tests/arduino/*.ino)
PACKAGES += g++
NO_ARDUINO := the Arduino core, which needs a C++ compiler

ifeq ($(WITH_ARDUINO),yes)
PROGRAMS += $(BUILD)/vpanel-arduino
KIT += $(ARDUINO_PARTS)
EXAMPLES += $(ARDUINO_SKETCHES)
else
LEFT_OUT += tests/host/firmware_test.c tests/arduino/%
MISSING += NO_ARDUINO
endif

$(ARDUINO_OBJECTS): $(BUILD)/obj/%.o: %.cpp frontends/arduino/build.mk | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@echo "  CXX $<"
	@$(CXX) $(ARDUINO_LANGUAGE) $(ARDUINO_WARNINGS) $(CPPFLAGS) $(CFLAGS) -fno-omit-frame-pointer \
	    -MMD -MP -c $< -o $@

# A sketch is loaded into it, and calls the core there.
$(BUILD)/vpanel-arduino: $(filter-out $(ARDUINO_MAIN),$(ARDUINO_OBJECTS)) $(LIBRARIES) | $(ARDUINO_COPIES)
	$(call link,-rdynamic -ldl,$(CXX))

# Without debug information, the core's own calls stay out of a diagnostic's stack.
$(BUILD)/lib/libvpanel-arduino.a: $(filter-out $(ARDUINO_COMMAND),$(ARDUINO_OBJECTS))
	@mkdir -p $(@D)
	@rm -f $@ && $(AR) qcs $@ $^ && $(OBJCOPY) --strip-debug $@

$(ARDUINO_COPIES): $(BUILD)/include/vpanel-arduino/%: frontends/arduino/include/%
	@mkdir -p $(@D)
	@cp $< $@

# Libraries test ARDUINO before they include anything. Firmware may loop for ever on purpose.
ARDUINO_PC = 'Name: vpanel-arduino' 'Version: $(VERSION)' 'Requires: vpanel' \
             'Description: Arduino sketches against emulated display modules' \
             'Cflags: -I$${includedir}/vpanel-arduino -DARDUINO=10819 -fno-finite-loops \
              -fno-omit-frame-pointer' \
             'Libs: -L$${libdir} -lvpanel-arduino -pthread'

$(BUILD)/lib/pkgconfig/vpanel-arduino.pc: FOLDERS = $(PC_IN_PLACE)
$(BUILD)/dist/vpanel-arduino.pc: FOLDERS = $(PC_INSTALLED)
$(BUILD)/lib/pkgconfig/vpanel-arduino.pc $(BUILD)/dist/vpanel-arduino.pc: frontends/arduino/build.mk Makefile
	@mkdir -p $(@D)
	@printf '%s\n' $(FOLDERS) $(ARDUINO_PC) >$@

# Built as a user builds a sketch.
$(ARDUINO_SKETCHES): $(BUILD)/%: %.ino $(ARDUINO_PARTS) $(BUILD)/lib/libvpanel.a \
    $(BUILD)/lib/pkgconfig/vpanel.pc | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@echo "  CXX $<"
	@$(CXX) $(ARDUINO_WARNINGS) $(CFLAGS) $(LDFLAGS) -include Arduino.h -x c++ $< -o $@ \
	    $$(PKG_CONFIG_PATH=$(BUILD)/lib/pkgconfig pkg-config --cflags --libs vpanel-arduino)

$(BUILD)/tests/arduino/probe: scenarios/arduino/square.ino

$(BUILD)/tidy/frontends/arduino/%: LANGUAGE = $(ARDUINO_LANGUAGE)

-include $(ARDUINO_OBJECTS:.o=.d)
