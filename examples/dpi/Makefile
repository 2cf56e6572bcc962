# Runs dpi_tb.sv in Verilator, against the installed polarfi: make
PKG_CONFIG ?= pkg-config
VERILATOR ?= verilator
DATA := $(shell $(PKG_CONFIG) --variable=datadir polarfi)

.PHONY: run
run:
	$(VERILATOR) --binary -j 2 -Wno-fatal --top-module dpi_tb -F $(DATA)/rtl/polarfi.f $(DATA)/tb/polar_dpi_pkg.sv \
		dpi_tb.sv -LDFLAGS "$(shell $(PKG_CONFIG) --libs polarfi)"
	obj_dir/Vdpi_tb
