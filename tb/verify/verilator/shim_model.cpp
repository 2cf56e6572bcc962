/* Appended to the generated Vdut.cpp. This is the one part of the shim that depends on the
 * model's insides, so the rest need not be compiled again after each edit to the RTL. */
#include "shim.h"

shim_signal polar_shim_memory(Vdut &dut) { return {dut.rootp->vlSymsp, sizeof(Vdut__Syms)}; }
