# The library and the command.
CFLAGS ?= -O3 -g
WARNINGS := -Wall -Wextra -Wconversion -Wsign-conversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wdouble-promotion -Wformat=2 -Wundef -Wvla -Wwrite-strings
# The library sees only its own folder. Fused multiply-adds would make a code depend on the machine.
LIBRARY_FLAGS := -std=c11 -D_GNU_SOURCE -pthread -ffp-contract=off -Icmodel/include -Icmodel
PROGRAM_FLAGS := $(LIBRARY_FLAGS) -I.
LIBRARY_LIBS := -lm -pthread
PROGRAM_LIBS := -ljansson -lmd -lz -ldl $(LIBRARY_LIBS)

# below FOLDERS,PATTERNS: the files in those folders, down to two levels below them.
below = $(sort $(foreach depth,/ /*/ /*/*/,$(foreach folder,$(1),$(wildcard $(addprefix $(folder)$(depth),$(2))))))
LIBRARY_SOURCES := $(call below,cmodel,*.c)
PROGRAM_SOURCES := $(filter-out cli/main.c,$(call below,host tb synth campaign cli,*.c))
LIBRARY_OBJECTS := $(LIBRARY_SOURCES:%.c=$(BUILD)/obj/%.o)

# Results carry a hash of the sources that counts depend on, so that an edit to them is never met by old counts.
COUNTING_SOURCES := $(call below,cmodel host tb campaign,*.[ch] *.cpp *.mk) $(wildcard synth/front_end.c synth/ghdl*.c) \
	synth/gates.ys synth/simple_gates.ys synth/fault_port.ys
SOURCE_HASH := $(shell cat $(COUNTING_SOURCES) | sha256sum | cut -c 1-16)
HASH_OBJECT := $(BUILD)/obj/source-hash-$(SOURCE_HASH).o
PROGRAM_OBJECTS := $(PROGRAM_SOURCES:%.c=$(BUILD)/obj/%.o) $(HASH_OBJECT)

# The kernels are compiled once more for each vector extension, and chosen at run time.
KERNEL_FLAGS_avx2 := -mavx2 -DVECTOR_BYTES=32
KERNEL_FLAGS_avx512 := -mavx512f -DVECTOR_BYTES=64
ifneq ($(filter x86_64-%,$(shell $(CC) -dumpmachine 2>/dev/null)),)
KERNEL_OBJECTS := $(BUILD)/obj/kernel_avx2.o $(BUILD)/obj/kernel_avx512.o
GATE_KERNEL_OBJECTS := $(BUILD)/obj/gates_avx2.o $(BUILD)/obj/gates_avx512.o
SOFT_KERNEL_OBJECTS := $(BUILD)/obj/soft_avx2.o $(BUILD)/obj/list_avx2.o
LIBRARY_OBJECTS += $(KERNEL_OBJECTS) $(SOFT_KERNEL_OBJECTS)
PROGRAM_OBJECTS += $(GATE_KERNEL_OBJECTS)
endif

SONAME := libpolarfi.so.$(firstword $(subst ., ,$(VERSION)))
STATIC_LIBRARY := $(BUILD)/libpolarfi.a
SHARED_LIBRARY := $(BUILD)/libpolarfi.so.$(VERSION)

define compile
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(CC) $(1) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@
endef

define link
	@mkdir -p $(@D)
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) $(1) -o $@
endef

$(BUILD)/obj/cmodel/%.o: cmodel/%.c | $(BUILD)/headers-found
	$(call compile,$(LIBRARY_FLAGS) -fPIC -fvisibility=hidden -fno-semantic-interposition)

$(KERNEL_OBJECTS): $(BUILD)/obj/kernel_%.o: cmodel/simulation/fast_kernel.c | $(BUILD)/headers-found
	$(call compile,$(LIBRARY_FLAGS) -fPIC -fvisibility=hidden $(KERNEL_FLAGS_$*) -DKERNEL=pfi_fast_$*)

$(SOFT_KERNEL_OBJECTS): $(BUILD)/obj/%_avx2.o: cmodel/simulation/%_kernel.c | $(BUILD)/headers-found
	$(call compile,$(LIBRARY_FLAGS) -fPIC -fvisibility=hidden $(KERNEL_FLAGS_avx2) -DKERNEL=pfi_$*_avx2)

$(GATE_KERNEL_OBJECTS): $(BUILD)/obj/gates_%.o: tb/gates/kernel.c | $(BUILD)/headers-found
	$(call compile,$(PROGRAM_FLAGS) $(KERNEL_FLAGS_$*) -DKERNEL=gates_$*)

$(BUILD)/obj/%.o: %.c | $(BUILD)/headers-found
	$(call compile,$(PROGRAM_FLAGS))

$(HASH_OBJECT): | $(BUILD)/headers-found
	@mkdir -p $(@D) && rm -f $(@D)/source-hash-*.o
	@echo 'const char polarfi_source_hash[] = "$(SOURCE_HASH)";' | $(CC) -x c -c - -o $@

$(BUILD)/headers-found:
	@CC="$(CC)" CPPFLAGS="$(CPPFLAGS)" $(DEPS) --check build
	@mkdir -p $(@D) && touch $@

$(STATIC_LIBRARY): $(LIBRARY_OBJECTS)
	@rm -f $@ && $(AR) rcs $@ $^

SHARED_FLAGS := -shared -Wl,-soname,$(SONAME) -Wl,--version-script,cmodel/libpolarfi.map $(LIBRARY_LIBS)
$(SHARED_LIBRARY): $(LIBRARY_OBJECTS) cmodel/libpolarfi.map
	$(call link,$(SHARED_FLAGS))

$(POLARFI): $(BUILD)/obj/cli/main.o $(PROGRAM_OBJECTS) $(STATIC_LIBRARY)
	$(call link,$(PROGRAM_LIBS))

-include $(call below,$(BUILD)/obj $(BUILD)/obj/*,*.d)
