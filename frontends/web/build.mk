# The page. Its tools come with `make deps-web`, and nothing else needs them.

WEB := $(BUILD)/web
WEB_PACKAGES := emscripten nodejs xz-utils bzip2
WEB_CI_PACKAGES := chromium eslint node-typescript
WEB_SOURCES := $(call sources_in,frontends/web)
SOURCES += $(WEB_SOURCES)
# The page has no scenarios, firmware or picture files.
WEB_LIB_SOURCES := $(filter-out emu/scenario/% $(addprefix emu/,write/png.c write/gif.c write/html%.c \
    read/image.c read/debug_info.c read/stabs.c read/call%.c),$(LIB_SOURCES))
WEB_EXAMPLES := $(addprefix scenarios/,demo.vpt mistakes.vpt tft.vpt)
WEB_CODE := $(wildcard frontends/web/*.js)

# A Node that is not Debian's own does not look there for the modules of Debian's tools.
WITH_NODE_MODULES := NODE_PATH=/usr/share/nodejs
EMCC := $(WITH_NODE_MODULES) emcc -O2 -msimd128 -I$(WEB)/libraries/include

.PHONY: deps-web web check-web bench-web

deps-web: deps ## install what `make web` needs
	$(call install_packages,$(WEB_PACKAGES))

web: $(WEB)/index.html ## build the page, build/web/index.html

$(WEB)/libraries/done: frontends/web/get-libraries | $(filter deps-web,$(MAKECMDGOALS))
	@$< $(@D) && touch $@

# Its shared library hides this name, which we have too.
LIBRARY_FLAGS_jansson := -DHAVE_STDINT_H -DHAVE_UNISTD_H -DHAVE_GETPID -Dutf8_encode=jansson_utf8_encode
LIBRARY_FLAGS_yaml := -DYAML_VERSION_STRING='"0.2.5"' -DYAML_VERSION_MAJOR=0 \
    -DYAML_VERSION_MINOR=2 -DYAML_VERSION_PATCH=5
LIBRARY_FLAGS_zlib := -DHAVE_UNISTD_H

$(WEB)/lib%.a: $(WEB)/libraries/done
	@echo "  CC  $* for the page"
	@rm -rf $@ $(WEB)/$* && mkdir $(WEB)/$* && cd $(WEB)/$* && \
	    $(EMCC) -I../libraries/include -w $(LIBRARY_FLAGS_$*) -c \
	        $$(find ../libraries/$*/$(if $(filter zip,$*),lib,$(if $(filter zlib,$*),,src)) -maxdepth 1 -name '*.c')
	@emar rcs $@ $(WEB)/$*/*.o

$(WEB)/obj/%.o: %.c Makefile | $(WEB)/libraries/done
	@mkdir -p $(@D)
	@echo "  CC  $< for the page"
	@$(EMCC) $(LANGUAGE) -Wall -Wno-pass-failed -MMD -MP -c $< -o $@

$(WEB)/libvpanel.a: $(WEB_LIB_SOURCES:%.c=$(WEB)/obj/%.o)
	@rm -f $@ && emar qcs $@ $^

$(WEB)/vpanel.js: $(WEB_SOURCES:%.c=$(WEB)/obj/%.o) $(WEB)/libvpanel.a \
    $(addprefix $(WEB)/lib,jansson.a yaml.a zip.a zlib.a) frontends/web/build.mk
	@echo "  LD  $@"
	@$(EMCC) $(filter %.o %.a,$^) -o $@ --no-entry -lworkerfs.js -sMODULARIZE -sEXPORT_NAME=loadLibrary \
	    -sENVIRONMENT=worker,node -sALLOW_MEMORY_GROWTH -sTOTAL_STACK=1MB -sDYNAMIC_EXECUTION=0 \
	    -sEXPORTED_RUNTIME_METHODS=ccall,FS \
	    -sEXPORTED_FUNCTIONS=$$(sed -n 's/^[a-z].*[ *]\(web_[a-z_]*\)(.*/_\1/p' frontends/web/web.h | paste -sd,)

$(WEB)/index.html: frontends/web/bundle.py $(WEB)/vpanel.js $(WEB_CODE) $(WEB_EXAMPLES) \
    $(addprefix frontends/web/,page.html page.css)
	@python3 $< $(WEB) $(WEB_EXAMPLES)
	@echo "The page is $@"

check-web: web all ## lint the page, compare it with the program, and try it in Chromium
	$(call install_packages,$(WEB_CI_PACKAGES))
	@$(WITH_NODE_MODULES) eslint --format unix frontends/web tests/web
	@tsc -p frontends/web/page.tsconfig.json && tsc -p frontends/web/worker.tsconfig.json
	@WEB=$(abspath $(WEB)) $(PYTHON_HERE) -m pytest -q -p no:cacheprovider tests/web

bench-web: $(BUILD)/tests/bench/web web all ## measure the page's library against the program
	@WEB=$(abspath $(WEB)) VPANEL=$(abspath $(BUILD)/vpanel) $<

-include $(wildcard $(patsubst %.c,$(WEB)/obj/%.d,$(WEB_SOURCES) $(WEB_LIB_SOURCES)))
