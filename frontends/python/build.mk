# The Python package, its wheel, and `vpanel micropython`.

PYTHON ?= /usr/bin/python3
PYTHON_SOURCES := $(call sources_in,frontends/python)
PACKAGE_FILES := $(patsubst frontends/python/%,%,$(shell find frontends/python/vpanel \
    -name '*.py' -o -name py.typed))
PACKAGE_LIBRARY := vpanel/libvpanel-python.so
SOURCES += $(PYTHON_SOURCES)
PROGRAMS += $(BUILD)/vpanel-micropython
PACKAGES += python3-pil python3-pytest python3-setuptools python3-wheel

# An interpreter cannot load a library that has a sanitizer in it.
ifeq ($(findstring -fsanitize,$(CFLAGS)),)
KIT += $(addprefix $(BUILD)/python/,$(PACKAGE_FILES) $(PACKAGE_LIBRARY))
PYTHON_DIST := $(addprefix $(BUILD)/dist/python/,$(PACKAGE_FILES) $(PACKAGE_LIBRARY))
test: test-python
endif

$(BUILD)/vpanel-micropython: $(call objects_of,$(addprefix frontends/python/,main.c syntax.c)) $(LIBRARIES)
	$(call link)

$(BUILD)/python/%: frontends/python/%
	@install -D -m 644 $< $@

$(BUILD)/dist/python/%: frontends/python/%
	@install -D -m 644 $< $@

$(BUILD)/python/$(PACKAGE_LIBRARY): $(BUILD)/lib/live.o
$(BUILD)/dist/python/$(PACKAGE_LIBRARY): $(BUILD)/dist/live.o
$(BUILD)/python/$(PACKAGE_LIBRARY) $(BUILD)/dist/python/$(PACKAGE_LIBRARY): $(USERS_OBJECTS) \
    $(call objects_of,$(filter-out %/main.c,$(PYTHON_SOURCES))) frontends/python/exports
	@mkdir -p $(@D)
	$(call link,-shared -Xlinker --version-script=frontends/python/exports)

.PHONY: python test-python bench-python

python: $(KIT) $(PYTHON_DIST) ## build the Python package in build/python, and its wheel in build/dist
	@rm -rf $(BUILD)/wheel $(BUILD)/dist/*.whl && cp -r $(BUILD)/dist/python $(BUILD)/wheel
	@cp LICENSE $(BUILD)/wheel && strip --strip-unneeded $(BUILD)/wheel/$(PACKAGE_LIBRARY)
	@sed 's/@VERSION@/$(VERSION)/' frontends/python/pyproject.toml >$(BUILD)/wheel/pyproject.toml
	@cd $(BUILD)/wheel && $(PYTHON) -W ignore -c 'import setuptools; setuptools.setup()' -q \
	    bdist_wheel --plat-name linux_$$(uname -m) --dist-dir ../dist
	@echo "The wheel is" $(BUILD)/dist/*.whl

PYTHON_HERE = VPANEL=$(abspath $(BUILD)/vpanel) PYTHONPATH=$(abspath $(BUILD)/python) \
    PYTEST_PLUGINS=vpanel.pytest_plugin PYTHONDONTWRITEBYTECODE=1 $(PYTHON)

test-python: $(PROGRAMS) $(KIT)
	@$(PYTHON_HERE) -m pytest -q -p no:cacheprovider tests/python scenarios/python

bench: bench-python
bench-python: $(KIT)
	@$(PYTHON_HERE) tests/bench/python.py
