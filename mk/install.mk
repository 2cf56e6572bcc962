# Installing, and the Debian package. The command finds its data in ../share/polarfi.
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
TARGET = $(DESTDIR)$(PREFIX)
DATA_FILES := $(wildcard rtl/* constraints/* tb/verify/verilator/* tb/*.sv synth/*.ys synth/*.abc synth/*.tcl \
	synth/*.sv synth/*.v plans/* examples/own-decoder/* examples/any-design/*) \
	$(addprefix examples/,dpi/Makefile dpi/dpi_tb.sv dpi/nr_tb.sv library/Makefile library/fer.c library/list.c \
	library/nr.c) polarfi.core
DATA_SCRIPTS := $(wildcard synth/*.sh) scripts/slurm-task.sh

.PHONY: install uninstall deb

$(BUILD)/polarfi.1: $(POLARFI) packaging/man-page.sh packaging/help-to-man.awk
	@packaging/man-page.sh $(POLARFI) >$@

install: all $(BUILD)/polarfi.1 ## Install under PREFIX (/usr/local), within DESTDIR
	install -D -m 755 $(POLARFI) "$(TARGET)/bin/polarfi"
	install -D -m 644 -t "$(TARGET)/include/polarfi" cmodel/include/polarfi/*.h
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)" $(STATIC_LIBRARY) $(SHARED_LIBRARY)
	ln -sf $(notdir $(SHARED_LIBRARY)) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libpolarfi.so"
	packaging/pkg-config.sh "$(PREFIX)" "$(LIBDIR)" $(VERSION) >$(BUILD)/polarfi.pc
	install -D -m 644 $(BUILD)/polarfi.pc "$(DESTDIR)$(LIBDIR)/pkgconfig/polarfi.pc"
	@for file in $(DATA_FILES); do install -D -m 644 $$file "$(TARGET)/share/polarfi/$$file" || exit; done
	@for file in $(DATA_SCRIPTS); do install -D -m 755 $$file "$(TARGET)/share/polarfi/$$file" || exit; done
	install -D -m 644 $(BUILD)/polarfi.1 "$(TARGET)/share/man/man1/polarfi.1"
	install -D -m 644 packaging/polarfi.bash "$(TARGET)/share/bash-completion/completions/polarfi"
	install -D -m 644 -t "$(TARGET)/share/doc/polarfi" README.md CONTRIBUTING.md
	install -D -m 644 -t "$(TARGET)/share/doc/polarfi/docs" docs/*.md
	install -D -m 644 -t "$(TARGET)/share/doc/polarfi/docs/figures" docs/figures/*
	@if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ] && [ "$(PREFIX)" = /usr/local ]; then ldconfig || true; fi

uninstall: ## Remove what install put there
	rm -f "$(TARGET)/bin/polarfi" "$(TARGET)/share/man/man1/polarfi.1" "$(TARGET)/share/bash-completion/completions/polarfi"
	rm -f "$(DESTDIR)$(LIBDIR)/pkgconfig/polarfi.pc" "$(DESTDIR)$(LIBDIR)"/libpolarfi.a "$(DESTDIR)$(LIBDIR)"/libpolarfi.so*
	rm -rf "$(TARGET)/include/polarfi" "$(TARGET)/share/polarfi" "$(TARGET)/share/doc/polarfi"

deb: ## Build a Debian package in build/
	@$(DEPS) build package
	rm -rf $(BUILD)/deb
	@+$(SUBMAKE) install DESTDIR=$(BUILD)/deb/debian/polarfi PREFIX=/usr LIBDIR=/usr/lib
	packaging/build-deb.sh $(BUILD)/deb $(VERSION)
