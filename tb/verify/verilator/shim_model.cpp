// The one part of the shim that depends on the design, and so is compiled with each.
#include "shim_model.h"

#include "Vdut.h"
#include "Vdut__Syms.h"

// Recomputes all combinational logic. It is internal to Verilator, so a release may lack it.
// NOLINTNEXTLINE(bugprone-reserved-identifier)
__attribute__((weak)) void Vdut___024root___eval_settle(Vdut___024root *root);

#define IF_CLOCKING(statement) statement
#define IF_STREAMS(statement) statement
#if HAS_FAULT_PORT
#define IF_FAULT_PORT(statement) statement
#else
#define IF_FAULT_PORT(statement)
#endif

const bool shim_model::has_fault_port = HAS_FAULT_PORT != 0;

Vdut *shim_model::create(VerilatedContext &context, shim_ports &ports) {
    auto *dut = new Vdut(&context);
#define PORT(member, type, name, group, ...) \
    IF_##group(ports.member = reinterpret_cast<decltype(ports.member)>(&dut->name);)
#include "port_list.h"
    return dut;
}

void shim_model::Deleter::operator()(Vdut *dut) const { delete dut; }
void shim_model::evaluate(Vdut &dut) { dut.eval(); }
void shim_model::finish(Vdut &dut) { dut.final(); }
shim_signal shim_model::memory(Vdut &dut) { return {dut.rootp->vlSymsp, sizeof(Vdut__Syms)}; }

void shim_model::recompute(Vdut &dut) {
    if (Vdut___024root___eval_settle != nullptr) Vdut___024root___eval_settle(dut.rootp);
}

#if VM_TRACE
void shim_model::trace(Vdut &dut, VerilatedFstC &file) { dut.trace(&file, 99); }
#endif
