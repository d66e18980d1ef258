# Arduino code on the host: libvpanel-arduino.a, its headers and its pkg-config file.

ARDUINO_SOURCES := $(sort $(wildcard frontends/arduino/*.cpp))
ARDUINO_HEADERS := $(sort $(shell find frontends/arduino/include -name '*.h'))
ARDUINO_OBJECTS := $(patsubst %.cpp,$(BUILD)/obj/%.o,$(ARDUINO_SOURCES))
ARDUINO_COPIES := $(ARDUINO_HEADERS:frontends/arduino/include/%=$(BUILD)/include/vpanel-arduino/%)
ARDUINO_PARTS := $(BUILD)/lib/libvpanel-arduino.a $(BUILD)/lib/pkgconfig/vpanel-arduino.pc \
                 $(ARDUINO_COPIES)
ARDUINO_WARNINGS := -Wall -Wextra -Wconversion -Wshadow
ARDUINO_SKETCHES := $(BUILD)/scenarios/arduino/square $(BUILD)/tests/arduino/probe

PROGRAMS += $(ARDUINO_PARTS)
EXAMPLES += $(ARDUINO_SKETCHES)
OTHER_CODE += $(ARDUINO_SOURCES) $(ARDUINO_SKETCHES:$(BUILD)/%=%.ino)
PACKAGES += g++

$(ARDUINO_OBJECTS): $(BUILD)/obj/%.o: %.cpp frontends/arduino/door.mk | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@echo "  CXX $<"
	@$(CXX) -std=c++17 -I. -Ifrontends/arduino/include $(ARDUINO_WARNINGS) $(CPPFLAGS) $(CFLAGS) \
	    -MMD -MP -c $< -o $@

$(BUILD)/lib/libvpanel-arduino.a: $(ARDUINO_OBJECTS)
	@mkdir -p $(@D)
	@rm -f $@ && $(AR) qcs $@ $^

$(ARDUINO_COPIES): $(BUILD)/include/vpanel-arduino/%: frontends/arduino/include/%
	@mkdir -p $(@D)
	@cp $< $@

# Libraries test ARDUINO before they include anything. Firmware may loop for ever on purpose.
$(BUILD)/lib/pkgconfig/vpanel-arduino.pc: frontends/arduino/door.mk Makefile
	@mkdir -p $(@D)
	@printf '%s\n' 'prefix=$${pcfiledir}/../..' 'Name: vpanel-arduino' 'Version: $(VERSION)' \
	    'Description: Arduino sketches against emulated display modules' 'Requires: vpanel' \
	    'Cflags: -I$${prefix}/include/vpanel-arduino -DARDUINO=10819 -fno-finite-loops' \
	    'Libs: -L$${prefix}/lib -lvpanel-arduino' >$@

# Built as a user builds a sketch.
$(ARDUINO_SKETCHES): $(BUILD)/%: %.ino $(ARDUINO_PARTS) $(BUILD)/lib/libvpanel.a \
    $(BUILD)/lib/pkgconfig/vpanel.pc | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@echo "  CXX $<"
	@$(CXX) $(ARDUINO_WARNINGS) $(CFLAGS) $(LDFLAGS) -include Arduino.h -x c++ $< -o $@ \
	    $$(PKG_CONFIG_PATH=$(BUILD)/lib/pkgconfig pkg-config --cflags --libs vpanel-arduino)

$(BUILD)/tests/arduino/probe: scenarios/arduino/square.ino

-include $(ARDUINO_OBJECTS:.o=.d)
