# Verilator's makefile, with a quicker way to compile the design.
design.so: Vdut__design.o
include Vdut.mk

# Verilator's own rule goes through an archive, and `ar` is slow to start.
design.so: $(VK_USER_OBJS) $(VK_GLOBAL_OBJS) $(VM_HIER_LIBS)
	$(LINK) $(LDFLAGS) $^ $(LOADLIBES) $(LDLIBS) $(LIBS) $(SC_LIBS) -o $@

# Little time is spent in Verilator's library, and at one level every kind of build shares it.
OPT_GLOBAL = $(OPT_FAST)
verilated.o verilated_threads.o: OPT_GLOBAL = -O1
IS_GCC := $(findstring Free Software,$(shell $(CXX) --version))

# GCC 12 turns the copy of a wide signal into a string instruction, and may then drop the stores to
# its source as dead. The model would compute with what the stack held before.
SAFE_COPIES := $(and $(IS_GCC),-fno-dse -fno-tree-loop-distribute-patterns)
FLAGS = $(CXXFLAGS) $(CPPFLAGS) $(OPT_DESIGN) $(SAFE_COPIES)

# Reading Verilator's headers takes longer than a small design. ccache keeps them precompiled for
# each set of flags. Clang's form of that holds the paths of one build, so only GCC's is used.
PRECOMPILED := $(and $(OBJCACHE),$(IS_GCC),Vdut__headers.h.gch)

Vdut__headers.h:
	printf '#include "%s"\n' ../shim_hooks.h verilated.h >$@

# It has 60 MB, so ccache links it where it can, and does not copy it.
Vdut__headers.h.gch: Vdut__headers.h
	CCACHE_DEPEND=1 CCACHE_SLOPPINESS=pch_defines,time_macros CCACHE_NOCOMPRESS=1 CCACHE_HARDLINK=1 \
	  $(OBJCACHE) $(CXX) $(FLAGS) -x c++-header -c -o $@ $<

# One thread at a time runs an instance, and atomic counters are slow both to compile and to run.
PLAIN_COUNTERS := s/\(vlSymsp->__Vcoverage\)\(\[[0-9]*\]\)\.fetch_add(1, std::memory_order_relaxed)/++((uint32_t *)\1)\2/

# The slow files hold what runs once, such as the initial values, and are not worth optimizing.
Vdut__design.o: Vdut__headers.h $(PRECOMPILED)
	$(if $(filter 1,$(VM_COVERAGE)),sed -i '$(PLAIN_COUNTERS)' $(VM_FAST:=.cpp) $(VM_SLOW:=.cpp))
	{ printf '#include "%s"\n' $(VM_FAST:=.cpp) && \
	  printf '#pragma GCC %s\n' push_options 'optimize("O0")' && \
	  printf '#include "%s"\n' $(VM_SLOW:=.cpp) && \
	  printf '#%s\n' 'pragma GCC pop_options' 'define HAS_FAULT_PORT $(HAS_FAULT_PORT)' \
	    'include "../shim_model.cpp"'; } >Vdut__design.cpp
	$(CXX) -include Vdut__headers.h $(FLAGS) -Wno-attributes -c Vdut__design.cpp
