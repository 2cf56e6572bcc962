# Programs against the installed library: make && ./fer && ./list && ./nr
# polarfi is looked for under PREFIX if that is given, in PKG_CONFIG_PATH, and beside the command on PATH.
PKG_CONFIG ?= pkg-config
BESIDE := $(shell dirname "$$(command -v polarfi)")/..
SEARCH := $(if $(PREFIX),$(PREFIX)/lib/pkgconfig:$(PREFIX)/lib64/pkgconfig:)$(PKG_CONFIG_PATH):$(BESIDE)/lib/pkgconfig:$(BESIDE)/lib64/pkgconfig
ask = $(or $(shell PKG_CONFIG_PATH="$(SEARCH)" $(PKG_CONFIG) $(1) polarfi),$(error polarfi is not found; install it, or give PREFIX=DIR))

.PHONY: all
all: fer list nr

# The rpath finds the library under a prefix that the system does not search.
fer list nr: %: %.c
	$(CC) $(CFLAGS) $< $(call ask,--cflags --libs) -Wl,-rpath,$(call ask,--variable=libdir) -o $@

fer-static: fer.c
	$(CC) $(CFLAGS) -static $< $(call ask,--cflags --libs --static) -o $@
