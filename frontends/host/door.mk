OTHER_CODE += $(wildcard scenarios/library/*.[ch])
PACKAGES += g++
# Tests build the example as a user does, so they need the flags that the library was built with.
export VPANEL_CFLAGS = $(CFLAGS)
