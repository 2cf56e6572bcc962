# `make help` lists the targets.
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:

BUILD ?= build
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
VERSION := $(shell sed -n 's/^\#define PFI_VERSION "\(.*\)"/\1/p' cmodel/include/polarfi/base.h)
POLARFI := $(BUILD)/polarfi

# Targets that install packages first build in a second make, which then finds those packages.
DEPS := scripts/install-deps.sh
SUBMAKE = $(MAKE) --no-print-directory $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS))

include mk/build.mk
include mk/install.mk
include mk/checks.mk

.PHONY: all demo synth figures regress deps clean help

all: $(POLARFI) $(STATIC_LIBRARY) $(SHARED_LIBRARY) ## Build build/polarfi and the library; installs nothing

demo: ## Verify both cores against the golden model at N = 1024, the list decoder on 5G NR blocks
	@$(DEPS) build verify
	@+$(SUBMAKE) all
	$(POLARFI) verify -N 1024 -K 512 --construction 5g --ebn0 2.5 -Q 6 -d 1e-4 --protect 0,5 --scheme dup --frames 4000
	$(POLARFI) verify --nr dci -A 40 -E 108,216,432 --rnti 17921 --list 2 -P 8 --ebn0 3 -d 1e-5 --frames 1000

synth: ## Print what each protected level costs at N = 1024
	@$(DEPS) build synth plot
	@+$(SUBMAKE) all
	$(POLARFI) area -N 1024 -K 103 -P 64 -d 1e-6 --protect 0:5 --scheme ideal,dup,tmr --plot $(BUILD)/area.svg

figures: ## Draw the manual's figures into docs/figures
	@$(DEPS) build synth plot
	@+$(SUBMAKE) all
	scripts/figures.sh $(POLARFI) docs/figures

regress: ## Run the smoke plan, with results in build/regress
	@$(DEPS) build verify
	@+$(SUBMAKE) all
	$(POLARFI) regress plans/smoke.ini --out $(BUILD)/regress

deps: ## Install every package that any target needs
	@$(DEPS) all

clean: ## Remove the build folder
	rm -rf $(BUILD)

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-10s %s\n", $$1, $$2 }' Makefile mk/*.mk
	@echo
	@echo "Targets other than all, install and clean first install missing apt packages."
	@echo "NO_INSTALL=1 only lists them."
