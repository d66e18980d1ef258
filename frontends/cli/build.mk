# `vpanel` itself.

CLI_SOURCES := $(call sources_in,frontends/cli)
SOURCES += $(CLI_SOURCES)
PROGRAMS += $(BUILD)/vpanel

$(BUILD)/vpanel: $(call objects_of,$(CLI_SOURCES)) $(LIBRARIES)
	$(call link)
