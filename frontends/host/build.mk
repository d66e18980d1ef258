# The library as users link it: once in $(BUILD)/lib for use in place, and once in $(BUILD)/dist for
# installing. The two differ in where --window looks for the debugger's program.

PUBLIC_HEADERS := emu/vpanel.h frontends/host/vpanel-host.h
KIT += $(BUILD)/lib/libvpanel.a $(BUILD)/lib/pkgconfig/vpanel.pc
OTHER_CODE += $(wildcard scenarios/library/*.[ch])
PACKAGES += g++
# Tests build the example as a user does, so they need the flags that the library was built with.
export VPANEL_CFLAGS = $(CFLAGS)

$(BUILD)/lib/live.o: PROGRAM_FOLDER = $(abspath $(BUILD))
$(BUILD)/dist/live.o: PROGRAM_FOLDER = $(LIBEXECDIR)
$(BUILD)/lib/live.o $(BUILD)/dist/live.o: frontends/host/live.c $(BUILD)/obj/frontends/host/live.o
	@mkdir -p $(@D)
	@$(COMPILE) -DPROGRAM_FOLDER='"$(PROGRAM_FOLDER)/"'

# Only the vp_ names stay global, so that none of ours can meet one of the user's.
$(BUILD)/lib/vpanel.o $(BUILD)/dist/vpanel.o: $(BUILD)/%/vpanel.o: $(BUILD)/%/live.o \
    $(call objects_of,$(LIB_SOURCES) $(filter-out %/live.c,$(HOST_SOURCES)))
	@$(LD) -r $^ -o $@
	@$(OBJCOPY) --wildcard --keep-global-symbol='vp_*' $@

$(BUILD)/lib/libvpanel.a $(BUILD)/dist/libvpanel.a: $(BUILD)/%/libvpanel.a: $(BUILD)/%/vpanel.o
	@rm -f $@ && $(AR) qcs $@ $<

PC_HEAD = 'Name: vpanel' 'Version: $(VERSION)' 'Description: Emulated display modules' \
          'Cflags: -I$${includedir}'
PC_IN_PLACE = 'includedir=$${pcfiledir}/../../include' 'libdir=$${pcfiledir}/..'

$(BUILD)/lib/pkgconfig/vpanel.pc: $(PUBLIC_HEADERS) frontends/host/build.mk Makefile
	@mkdir -p $(@D) $(BUILD)/include
	@cp $(PUBLIC_HEADERS) $(BUILD)/include
	@printf '%s\n' $(PC_IN_PLACE) $(PC_HEAD) 'Libs: -L$${libdir} -lvpanel $(LIBS)' >$@
