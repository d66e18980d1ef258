# `make install`, `make uninstall` and `make deb`.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
# The programs find each other here, and $(BINDIR)/vpanel is a link.
LIBEXECDIR = $(PREFIX)/libexec/vpanel

SONAME := libvpanel.so.0
SHARED := libvpanel.so.$(VERSION)
DIST := $(BUILD)/dist
PC_FILES := $(notdir $(filter %.pc,$(KIT)))
INSTALLABLE := $(addprefix $(DIST)/,libvpanel.a $(SHARED) vpanel.1 $(PC_FILES) $(CMAKE_FILES)) \
    $(PYTHON_DIST)
PACKAGES += dpkg-dev

.PHONY: install uninstall deb check-prefix

# Rewritten only when a folder changes, so that `make && sudo make install` builds nothing as root.
$(DIST)/folders: check-prefix
	@mkdir -p $(@D)
	@folders='$(PREFIX) $(LIBDIR) $(INCLUDEDIR) $(DATADIR)'; \
	    [ "$$folders" = "$$(cat $@ 2>/dev/null)" ] || echo "$$folders" >$@

# pkg-config's flags are split at blanks.
check-prefix:
	@case '$(PREFIX)' in /*' '* | [!/]*) \
	    echo "PREFIX must be a full path without blanks, not '$(PREFIX)'" >&2; exit 2;; esac

$(DIST)/live.o $(addprefix $(DIST)/,vpanel.1 $(PC_FILES)): $(DIST)/folders

$(DIST)/$(SHARED): $(DIST)/live.o $(USERS_OBJECTS)
	@echo '{ global: vp_*; local: *; };' >$(DIST)/exports
	$(call link,-shared -Xlinker -soname=$(SONAME) -Xlinker --version-script=$(DIST)/exports)

PC_INSTALLED = 'prefix=$(PREFIX)' 'includedir=$(INCLUDEDIR:$(PREFIX)/%=$${prefix}/%)' \
               'libdir=$(LIBDIR:$(PREFIX)/%=$${prefix}/%)'
# Outside /usr, the loader would not find the library unless the program names its folder.
RUN_PATH = $(if $(filter /usr,$(PREFIX)),, -Wl$(COMMA)-rpath$(COMMA)$${libdir})
COMMA := ,

$(DIST)/vpanel.pc: frontends/install.mk frontends/host/build.mk Makefile
	@printf '%s\n' $(PC_INSTALLED) $(PC_HEAD) 'Libs: -L$${libdir}$(RUN_PATH) -lvpanel' \
	    'Libs.private: $(LIBS)' >$@

$(DIST)/vpanel-core.pc: frontends/install.mk frontends/host/build.mk Makefile
	@printf '%s\n' $(PC_INSTALLED) $(PC_CORE) >$@

$(DIST)/cmake/vpanel/%: frontends/host/%.in $(DIST)/folders emu/vpanel.h
	$(call cmake_file,$(shell realpath -ms --relative-to='$(LIBDIR)' '$(INCLUDEDIR)'),libvpanel.so,)

$(DIST)/vpanel.1: frontends/cli/manual-page $(PROGRAMS)
	@$< $(BUILD)/vpanel '$(DATADIR)' >$@

# These keep their places, so that the manual's links hold.
DATA_FILES = README.md LICENSE $(shell find docs scenarios -type f ! -name '*.pyc')
INCLUDES = $(notdir $(PUBLIC_HEADERS)) $(ARDUINO_COPIES:$(BUILD)/include/%=%)
COMPLETION = $(DATADIR)/bash-completion/completions/vpanel

install: all ## install under PREFIX, which is /usr/local, and DESTDIR
	install -D -t '$(DESTDIR)$(LIBEXECDIR)' $(PROGRAMS)
	@for file in $(PACKAGE_FILES) $(PACKAGE_LIBRARY); do \
	    install -D -m 644 $(DIST)/python/$$file '$(DESTDIR)$(LIBEXECDIR)'/python/$$file || exit; done
	install -d '$(DESTDIR)$(BINDIR)' '$(DESTDIR)$(INCLUDEDIR)'
	ln -sfnr '$(DESTDIR)$(INCLUDEDIR)' '$(DESTDIR)$(LIBEXECDIR)/include'
	ln -sfr '$(DESTDIR)$(LIBEXECDIR)/vpanel' '$(DESTDIR)$(BINDIR)/vpanel'
	install -D -m 644 -t '$(DESTDIR)$(LIBDIR)' $(DIST)/libvpanel.a $(DIST)/$(SHARED) \
	    $(filter %-arduino.a %-core.a,$(KIT))
	ln -sf $(SHARED) '$(DESTDIR)$(LIBDIR)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/libvpanel.so'
	install -D -m 644 -t '$(DESTDIR)$(LIBDIR)/pkgconfig' $(addprefix $(DIST)/,$(PC_FILES))
	install -D -m 644 -t '$(DESTDIR)$(LIBDIR)/cmake/vpanel' $(addprefix $(DIST)/,$(CMAKE_FILES))
	@for file in $(INCLUDES); do [ ! -e $(BUILD)/include/$$file ] || \
	    install -D -m 644 $(BUILD)/include/$$file '$(DESTDIR)$(INCLUDEDIR)'/$$file || exit; done
	@for file in $(DATA_FILES); do mode=$$([ -x $$file ] && echo 755 || echo 644); \
	    install -D -m $$mode $$file '$(DESTDIR)$(DATADIR)'/vpanel/$$file || exit; done
	install -D -m 644 $(DIST)/vpanel.1 '$(DESTDIR)$(DATADIR)/man/man1/vpanel.1'
	install -D -m 644 frontends/cli/completion.bash '$(DESTDIR)$(COMPLETION)'

OWN_FOLDERS = $(LIBEXECDIR) $(DATADIR)/vpanel $(INCLUDEDIR)/vpanel-arduino $(LIBDIR)/cmake/vpanel
INSTALLED = $(BINDIR)/vpanel $(DATADIR)/man/man1/vpanel.1 $(COMPLETION) \
            $(addprefix $(LIBEXECDIR)/vpanel,-view -exec -preload.so -avr -arduino -micropython) \
            $(addprefix $(LIBEXECDIR)/python/,$(PACKAGE_FILES) $(PACKAGE_LIBRARY)) \
            $(LIBEXECDIR)/vpanel $(LIBEXECDIR)/include \
            $(addprefix $(INCLUDEDIR)/,$(INCLUDES)) $(addprefix $(DATADIR)/vpanel/,$(DATA_FILES)) \
            $(addprefix $(LIBDIR)/,libvpanel.a libvpanel.so $(SONAME) $(SHARED) \
                libvpanel-core.a libvpanel-arduino.a $(CMAKE_FILES) \
                $(addprefix pkgconfig/vpanel,.pc -core.pc -arduino.pc))

uninstall: check-prefix ## remove those files, given the same PREFIX and DESTDIR
	@rm -f $(foreach path,$(INSTALLED),'$(DESTDIR)$(path)')
	@for folder in $(foreach path,$(OWN_FOLDERS),'$(DESTDIR)$(path)'); do \
	    [ ! -d "$$folder" ] || find "$$folder" -type d -empty -delete; done

deb: | $(AFTER_DEPS) ## make a Debian package in build/
	@rm -rf $(BUILD)/deb
	@$(MAKE) --no-print-directory -s install PREFIX=/usr DESTDIR=$(BUILD)/deb/debian/vpanel \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	@frontends/make-deb $(BUILD)/deb $(VERSION) $(BUILD)
