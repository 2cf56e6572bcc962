# Runs dpi_tb.sv in Verilator, against the installed polarfi: make, make SCHEDULE=2 GUARD=2 Q=6, or make LIST=4
# make nr runs nr_tb.sv, and make nr THRESHOLD=20000000 runs it with faults.
# polarfi is looked for under PREFIX if that is given, in PKG_CONFIG_PATH, and beside the command on PATH.
PKG_CONFIG ?= pkg-config
BESIDE := $(shell dirname "$$(command -v polarfi)")/..
SEARCH := $(if $(PREFIX),$(PREFIX)/lib/pkgconfig:$(PREFIX)/lib64/pkgconfig:)$(PKG_CONFIG_PATH):$(BESIDE)/lib/pkgconfig:$(BESIDE)/lib64/pkgconfig
ask = $(or $(shell PKG_CONFIG_PATH="$(SEARCH)" $(PKG_CONFIG) $(1) polarfi),$(error polarfi is not found; install it, or give PREFIX=DIR))
VERILATOR ?= verilator
SCHEDULE ?= 0
GUARD ?= 0
LIST ?= 0
Q ?= $(if $(filter 0,$(LIST)),2,6)
THRESHOLD ?= 0
DATA := $(call ask,--variable=datadir)
BUILD = $(VERILATOR) --binary -j 2 -Wno-fatal -F $(DATA)/rtl/polarfi.f $(DATA)/tb/polar_dpi_pkg.sv \
	-LDFLAGS "$(call ask,--libs) -Wl,-rpath,$(call ask,--variable=libdir)"

.PHONY: run nr
run:
	$(BUILD) --top-module dpi_tb -GSCHEDULE=$(SCHEDULE) -GGUARD=$(GUARD) -GQ=$(Q) -GLIST=$(LIST) dpi_tb.sv
	obj_dir/Vdpi_tb

nr:
	$(BUILD) --top-module nr_tb $(if $(filter-out 0,$(LIST)),-GLIST=$(LIST)) nr_tb.sv
	obj_dir/Vnr_tb +threshold=$(THRESHOLD)
