# A program against the installed library: make && ./fer
PKG_CONFIG ?= pkg-config

fer: fer.c
	$(CC) $(CFLAGS) $< $(shell $(PKG_CONFIG) --cflags --libs polarfi) -o $@

fer-static: fer.c
	$(CC) $(CFLAGS) -static $< $(shell $(PKG_CONFIG) --cflags --libs --static polarfi) -o $@
