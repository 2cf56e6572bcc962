// The only C++ in the product: it wraps the Verilated class for the C harness.
#include "shim.h"

#include "Vdut.h"
#include "verilated.h"
#if VM_TRACE
#include "verilated_fst_c.h"
#include "verilated_syms.h"
#endif
#if VM_COVERAGE
#include "verilated_cov.h"
#include <unistd.h>
#endif

#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>

void vl_fatal(const char *filename, int linenum, const char * /*hier*/, const char *msg) {
    throw std::runtime_error(std::string(filename != nullptr ? filename : "") + ":" +
                             std::to_string(linenum) + ": " + msg);
}

namespace {

// Verilator keeps the seed for random initial values in global state.
std::mutex lifetime_mutex;

struct Instance {
    VerilatedContext context;
    std::unique_ptr<Vdut> dut;
    std::string stopped;
#if VM_TRACE
    std::unique_ptr<VerilatedFstC> trace;
#endif
};

void evaluate(Instance &instance, bool clock) {
    if (!instance.stopped.empty()) return;
    instance.dut->clk_i = clock ? 1 : 0;
    try {
        instance.dut->eval();
    } catch (const std::runtime_error &failure) {
        instance.stopped = failure.what();
    }
#if VM_TRACE
    instance.context.timeInc(5000);
    if (instance.trace) instance.trace->dump(instance.context.time());
#endif
}

template <typename Signal> shim_signal any_width(Signal &signal) {
    return {&signal, sizeof signal};
}

void find_ports(Vdut &dut, shim_ports &ports) {
    ports.rst_n = &dut.rst_ni;
    ports.clear = &dut.clear_i;
    ports.info_valid = &dut.s_axis_info_tvalid;
    ports.info_ready = &dut.s_axis_info_tready;
    ports.info_data = &dut.s_axis_info_tdata;
    ports.in_valid = &dut.s_axis_tvalid;
    ports.in_ready = &dut.s_axis_tready;
    ports.in_last = &dut.s_axis_tlast;
    ports.in_data = any_width(dut.s_axis_tdata);
    ports.out_valid = &dut.m_axis_tvalid;
    ports.out_ready = &dut.m_axis_tready;
    ports.out_data = &dut.m_axis_tdata;
    ports.out_last = &dut.m_axis_tlast;
    ports.out_user = &dut.m_axis_tuser;
    ports.threshold = &dut.threshold_i;
    ports.seed = &dut.seed_i;
    ports.seed_valid = &dut.seed_valid_i;
    ports.seed_lane = &dut.seed_lane_i;
    ports.force_valid = &dut.force_valid_i;
    ports.force_ready = &dut.force_ready_o;
    ports.force_level = &dut.force_level_i;
    ports.force_position = &dut.force_position_i;
    ports.force_lanes = any_width(dut.force_lanes_i);
    ports.fault_count = &dut.fault_count_o;
    ports.frame_count = &dut.frame_count_o;
    ports.erased_count = &dut.erased_count_o;
}

void *create(uint32_t power_up_seed, shim_ports *ports) {
    const std::lock_guard<std::mutex> lock(lifetime_mutex);
    auto *instance = new Instance;
    instance->context.threads(1);
    // In a coverage run, leaving a random power-up value would count as a toggle.
    instance->context.randReset(VM_COVERAGE ? 0 : 2);
    instance->context.randSeed(static_cast<int>(power_up_seed / 2 | 1)); // 0 would mean "any"
    instance->context.traceEverOn(VM_TRACE != 0);
    instance->dut = std::make_unique<Vdut>(&instance->context);
    find_ports(*instance->dut, *ports);
    evaluate(*instance, false);
    return instance;
}

void destroy(void *handle) {
    const std::lock_guard<std::mutex> lock(lifetime_mutex);
    const std::unique_ptr<Instance> instance(static_cast<Instance *>(handle));
#if VM_COVERAGE
    static unsigned written = 0;
    const std::string name = "/" + std::to_string(getpid()) + "-" +
                             std::to_string(reinterpret_cast<uintptr_t>(&written)) + "-" +
                             std::to_string(written++) + ".dat";
    instance->context.coveragep()->write((getenv("POLARFI_COVERAGE") + name).c_str());
#endif
}

void settle(void *handle) { evaluate(*static_cast<Instance *>(handle), false); }

const char *edge(void *handle) {
    Instance &instance = *static_cast<Instance *>(handle);
    evaluate(instance, true);
    return instance.stopped.empty() ? nullptr : instance.stopped.c_str();
}

#if VM_TRACE
bool start_trace(void *handle, const char *file) {
    Instance &instance = *static_cast<Instance *>(handle);
    instance.trace = std::make_unique<VerilatedFstC>();
    instance.dut->trace(instance.trace.get(), 99);
    instance.trace->open(file);
    return instance.trace->isOpen();
}

shim_signal probe(void *handle, const char *name) {
    for (const auto &scope : *static_cast<Instance *>(handle)->context.scopeNameMap()) {
        const VerilatedVar *variable = scope.second->varFind(name);
        if (variable != nullptr) return {variable->datap(), variable->entSize()};
    }
    return {nullptr, 0};
}
#else
bool start_trace(void * /*handle*/, const char * /*file*/) { return false; }
shim_signal probe(void * /*handle*/, const char * /*name*/) { return {nullptr, 0}; }
#endif

} // namespace

extern "C" __attribute__((visibility("default")))
const shim_api polar_shim = {create, destroy, settle, edge, start_trace, probe};
