// What the shim needs of the Verilated class. It never sees that class, so one object file of it
// serves every design.
#include "shim.h"

class Vdut;
class VerilatedContext;
class VerilatedFstC;

namespace shim_model {
struct Deleter {
    void operator()(Vdut *dut) const;
};
extern const bool has_fault_port;
Vdut *create(VerilatedContext &context, shim_ports &ports); // fills in the ports that it has
void evaluate(Vdut &dut);
void recompute(Vdut &dut);
void finish(Vdut &dut);
shim_signal memory(Vdut &dut);
void trace(Vdut &dut, VerilatedFstC &file);
} // namespace shim_model
