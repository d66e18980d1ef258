# Tests, benchmarks and the other checks.

CI_PACKAGES := clang-format clang-tidy cppcheck python3-numpy python3-pil sigrok-cli gtkwave \
               clang libclang-rt-dev gcovr git man-db cmake black flake8 mypy python3-venv
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all

TEST_SOURCES := $(filter-out $(LEFT_OUT),$(call sources_in,tests))
SUPPORT := $(call objects_of,$(call sources_in,tests/support))
TESTS := $(patsubst %.c,$(BUILD)/%,$(filter %_test.c,$(TEST_SOURCES)))
HEADERS := $(sort $(shell find core controllers emu frontends tests -name '*.h'))
ALL_CODE := $(SOURCES) $(TEST_SOURCES) $(HEADERS) $(OTHER_CODE)
PYTHON_CODE := frontends/python/vpanel frontends/web/bundle.py .ci/check-captures
ALL_PYTHON := $(PYTHON_CODE) $(shell find tests scenarios -name '*.py')
BLACK = black -q -l 100 $(ALL_PYTHON)

# $(call variant,NAME,CFLAGS): make, in a build folder of that name.
variant = $(MAKE) --no-print-directory BUILD=$(BUILD)/$(1) CFLAGS='$(2)'

.PHONY: deps-ci test sanitize threads coverage bench fuzz docs check-docs format lint layers typecheck

deps-ci: deps ## also install the packages that .ci/run and `make bench` need
	$(call install_packages,$(CI_PACKAGES))

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(SUPPORT) $(LIBRARIES)
	@mkdir -p $(@D)
	$(call link,-lcmocka)

# Each program's output is held back until it ends, so that `make -j test` can be read.
.PHONY: $(TESTS:=.run)
$(TESTS:=.run): %.run: % $(PROGRAMS) $(KIT) $(EXAMPLES)
	@VPANEL=$(abspath $(BUILD)/vpanel) $< >$<.log 2>&1; status=$$?; cat $<.log; exit $$status

test: $(TESTS:=.run) ## run the tests

sanitize: | $(AFTER_DEPS) ## run the tests under ASan and UBSan
	@+$(call variant,sanitize,-O1 -g1 $(SANITIZERS)) test

threads: | $(AFTER_DEPS) ## run many machines at once under TSan
	@+$(call variant,threads,-O1 -g1 -fsanitize=thread) $(BUILD)/threads/tests/emu/threads_test
	@$(BUILD)/threads/tests/emu/threads_test

LEAST_COVERAGE := 90
GCOVR = gcovr -r . $(BUILD)/coverage/obj

coverage: | $(AFTER_DEPS) ## measure the lines that the tests run; the pages go to build/coverage
	@[ ! -d $(BUILD)/coverage ] || find $(BUILD)/coverage -name '*.gcda' -delete
	@+$(call variant,coverage,-O0 -g --coverage -fprofile-update=atomic) CC=gcc test
	@for layer in core controllers emu; do printf '%-12s' $$layer; \
	    $(GCOVR) -f $$layer/ --fail-under-line $(LEAST_COVERAGE) -s \
	        --html-details $(BUILD)/coverage/$$layer.html >$(BUILD)/coverage/summary; status=$$?; \
	    grep '^lines' $(BUILD)/coverage/summary; [ $$status = 0 ] || exit; done

bench: $(addprefix $(BUILD)/tests/bench/,$(BENCHES)) | $(PROGRAMS) $(KIT) $(EXAMPLES) ## measure speed and memory
	@for bench in $(filter $(BUILD)/%,$^); do VPANEL=$(abspath $(BUILD)/vpanel) $$bench || exit; done

FUZZ_SECONDS ?= 20
# Tracing every comparison would take four fifths of the time.
FUZZ_FLAGS := -O1 -g $(SANITIZERS) -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp
FUZZER = $(abspath $(BUILD)/fuzz/fuzzer)

$(BUILD)/fuzzer: $(SUPPORT) $(LIBRARIES) \
    $(call objects_of,$(call sources_in,tests/fuzz) $(addprefix frontends/avr/,image.c wiring.c chips.c))
	$(call link,-fsanitize=fuzzer -lcmocka)

fuzz: | $(AFTER_DEPS) ## run libFuzzer on each parser and chip, for FUZZ_SECONDS each
	@+$(call variant,fuzz,$(FUZZ_FLAGS)) -s CC=clang $(BUILD)/fuzz/fuzzer >/dev/null
	@for target in $(or $(FUZZ_TARGETS),$$($(FUZZER))); do \
	    folder=$(BUILD)/fuzz/runs/$$target; mkdir -p $$folder; \
	    (cd $$folder && VPANEL_FUZZ=$$target $(FUZZER) -max_total_time=$(FUZZ_SECONDS) -timeout=20 \
	        -close_fd_mask=2 corpus 2>log) || \
	        { tail -n 40 $$folder/log; echo "The input is in $$folder"; exit 1; }; \
	    echo "$$target: $$(tail -n 1 $$folder/log)"; done

docs: $(BUILD)/tests/docs/tables ## regenerate the manual's tables from the code's
	@$< docs/*.md

check-docs: $(BUILD)/tests/docs/tables ## fail if those tables are out of date
	@$< --check docs/*.md

format: ## lay the code out with clang-format and black
	clang-format -i $(ALL_CODE)
	$(BLACK)

# The quick check comes first, so that it fails first.
lint: layers $(patsubst %,$(BUILD)/tidy/%.ok,$(SOURCES) $(ARDUINO_SOURCES) $(TEST_SOURCES)) ## clang-format, clang-tidy, flake8 and the layers
	@flake8 $(ALL_PYTHON)
	@$(BLACK) --check
	@clang-format --dry-run --Werror $(ALL_CODE)

layers:
	@.ci/check-layers

# Its default of 225,000 paths a function would take .ci/run past ten minutes.
ANALYSER_DEPTH ?= -Xclang -analyzer-config -Xclang max-nodes=15000

$(BUILD)/tidy/%.ok: % $(HEADERS) .clang-tidy | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(LANGUAGE) $(ANALYSER_DEPTH) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@mv $@.log $@

CPPCHECK = cppcheck -j$$(nproc) --quiet --error-exitcode=1 --inline-suppr -I. \
           --enable=warning,performance,portability

typecheck: | $(AFTER_DEPS) ## warnings as errors, cppcheck and mypy
	@mypy --cache-dir $(BUILD)/mypy --strict --ignore-missing-imports $(PYTHON_CODE)
	@+$(call variant,strict,-O2 -Werror) -s CC=gcc CXX=g++ all >/dev/null
	@$(CPPCHECK) --std=c11 $(SOURCES)
	@$(CPPCHECK) --std=c++17 -Ifrontends/arduino/include $(ARDUINO_SOURCES)
