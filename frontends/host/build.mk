# The library as users link it: once in $(BUILD)/lib for use in place, and once in $(BUILD)/dist for
# installing. The two differ in where --window looks for the debugger's program.

CMAKE_FILES := cmake/vpanel/vpanel-config.cmake cmake/vpanel/vpanel-config-version.cmake
PUBLIC_HEADERS := emu/vpanel.h frontends/host/vpanel-host.h frontends/firmware/vpanel-trace.h
KIT += $(addprefix $(BUILD)/lib/,libvpanel.a libvpanel-core.a pkgconfig/vpanel.pc \
    pkgconfig/vpanel-core.pc $(CMAKE_FILES))
OTHER_CODE += $(wildcard scenarios/library/*.[ch])
PACKAGES += g++
# Tests build the example as a user does, so they need the flags that the library was built with.
export VPANEL_CFLAGS = $(CFLAGS)

$(BUILD)/lib/live.o: PROGRAM_FOLDER = $(abspath $(BUILD))
$(BUILD)/dist/live.o: PROGRAM_FOLDER = $(LIBEXECDIR)
$(BUILD)/lib/live.o $(BUILD)/dist/live.o: frontends/host/live.c $(BUILD)/obj/frontends/host/live.o
	@mkdir -p $(@D)
	@$(COMPILE) -DPROGRAM_FOLDER='"$(PROGRAM_FOLDER)/"'

USERS_OBJECTS := $(call objects_of,$(LIB_SOURCES) $(filter-out %/live.c,$(HOST_SOURCES)))

# The objects stay apart, so that a program links only those that it calls. The names by which they
# call each other get a prefix, so that none can meet one of the user's.
define users_archive
	@mkdir -p $(@D)
	@rm -f $@ && $(AR) qcs $@ $^
	@$(NM) -gP --defined-only $@ | awk '$$2 ~ /^[BDRT]$$/ && $$1 !~ /^(vp_|_)/ \
	    { print $$1, "vp__" $$1 }' >$@.names
	@$(OBJCOPY) --redefine-syms=$@.names $@ && rm $@.names
endef

$(BUILD)/lib/libvpanel.a $(BUILD)/dist/libvpanel.a: $(BUILD)/%/libvpanel.a: $(BUILD)/%/live.o \
    $(USERS_OBJECTS)
	$(users_archive)

$(BUILD)/lib/libvpanel-core.a: $(call objects_of,$(CORE_SOURCES))
	$(users_archive)

PC_HEAD = 'Name: $(basename $(@F))' 'Version: $(VERSION)' 'Description: Emulated display modules' \
          'Cflags: -I$${includedir}'
PC_IN_PLACE = 'includedir=$${pcfiledir}/../../include' 'libdir=$${pcfiledir}/..'
PC_CORE = $(PC_HEAD) 'Libs: -L$${libdir} -lvpanel-core -lm'

$(BUILD)/lib/pkgconfig/vpanel.pc: $(PUBLIC_HEADERS) frontends/host/build.mk Makefile
	@mkdir -p $(@D) $(BUILD)/include
	@cp $(PUBLIC_HEADERS) $(BUILD)/include
	@printf '%s\n' $(PC_IN_PLACE) $(PC_HEAD) 'Libs: -L$${libdir} -lvpanel $(LIBS)' >$@

$(BUILD)/lib/pkgconfig/vpanel-core.pc: $(BUILD)/lib/pkgconfig/vpanel.pc
	@printf '%s\n' $(PC_IN_PLACE) $(PC_CORE) >$@

# $(call cmake_file,HEADERS,LIBRARY,NEEDS): the folder of the headers, as seen from the library's.
define cmake_file
	@mkdir -p $(@D)
	@sed -e 's|@VERSION@|$(VERSION)|' -e 's|@HEADERS@|$(1)|' -e 's|@LIBRARY@|$(2)|' \
	    -e 's|@NEEDS@|$(3)|' $< >$@
endef

$(BUILD)/lib/cmake/vpanel/%: frontends/host/%.in $(BUILD)/lib/pkgconfig/vpanel.pc
	$(call cmake_file,../include,libvpanel.a,$(LIBS))
