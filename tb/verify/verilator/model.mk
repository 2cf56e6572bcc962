# Verilator's makefile, with a quicker way to compile the design.
override VK_OBJS := Vdut__design.o
design-first: $(VK_OBJS) model.so
include Vdut.mk

# Little time is spent in Verilator's library, and at one level every kind of build shares it.
OPT_GLOBAL = $(OPT_FAST)
verilated.o verilated_threads.o: OPT_GLOBAL = -O1
FLAGS = $(CXXFLAGS) $(CPPFLAGS) $(OPT_FAST)

# Reading Verilator's headers takes longer than a small design. ccache keeps them precompiled for
# each set of flags. Clang's form of that holds the paths of one build, so only GCC's is used.
PRECOMPILED := $(and $(OBJCACHE),$(findstring Free Software,$(shell $(CXX) --version)),Vdut__headers.h.gch)

Vdut__headers.h:
	printf '#include "%s"\n' ../shim_hooks.h verilated.h >$@

Vdut__headers.h.gch: Vdut__headers.h
	CCACHE_DEPEND=1 CCACHE_SLOPPINESS=pch_defines,time_macros CCACHE_NOCOMPRESS=1 \
	  $(OBJCACHE) $(CXX) $(FLAGS) -x c++-header -c -o $@ $<

# The slow files hold what runs once, such as the initial values, and are not worth optimizing.
Vdut__design.o: Vdut__headers.h $(PRECOMPILED)
	{ printf '#include "%s"\n' $(VM_FAST:=.cpp) && \
	  printf '#pragma GCC %s\n' push_options 'optimize("O0")' && \
	  printf '#include "%s"\n' $(VM_SLOW:=.cpp) && \
	  printf '#%s\n' 'pragma GCC pop_options' 'define HAS_FAULT_PORT $(HAS_FAULT_PORT)' \
	    'include "../shim_model.cpp"'; } >Vdut__design.cpp
	$(CXX) -include Vdut__headers.h $(FLAGS) -Wno-attributes -c Vdut__design.cpp
