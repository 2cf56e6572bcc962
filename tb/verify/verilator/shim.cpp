// The only C++ in the product: it wraps the Verilated class for the C harness.
#include "shim.h"
#include "shim_hooks.h"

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

#include <algorithm>
#include <cstdarg>
#include <cstdio>
#include <memory>
#include <mutex>
#include <string>
#include <type_traits>

shim_signal polar_shim_memory(Vdut &dut); // in shim_memory.h

// Recomputes all combinational logic. It is internal to Verilator, so a release may lack it.
// NOLINTNEXTLINE(bugprone-reserved-identifier)
__attribute__((weak)) void Vdut___024root___eval_settle(Vdut___024root *root);

namespace {

// Verilator keeps the seed for random initial values in global state.
std::mutex lifetime_mutex;

template <typename Top, typename = void> struct HasFaultPort : std::false_type {};
template <typename Top>
struct HasFaultPort<Top, decltype(void(std::declval<Top>().clear_i))> : std::true_type {};

// Stands in for a fault port that the top lacks.
struct LooseWires {
    uint8_t clear_i, seed_valid_i, force_valid_i, force_ready_o, force_level_i;
    uint16_t seed_lane_i, force_position_i;
    uint64_t threshold_i, seed_i, fault_count_o, frame_count_o, erased_count_o;
    uint8_t force_lanes_i[3 * 16384 / 8]; // as wide as any decoder's
};

struct Instance {
    VerilatedContext context;
    std::unique_ptr<Vdut> dut;
    LooseWires loose = {};
    bool started = false;
    std::string stopped;
    // What the RTL prints is held back until its evaluation ends. If that stops the simulation, the
    // text belongs to the failure, which is reported once and not for every frame.
    std::string said;
    size_t said_before_stop = 0;
#if VM_TRACE
    std::unique_ptr<VerilatedFstC> trace;
#endif
};

// A thread may have several instances. This is the one that it ran last.
thread_local Instance *running = nullptr;

void switch_to(Instance &instance) {
    running = &instance;
    Verilated::threadContextp(&instance.context);
}

struct Abandon {};

// The evaluation goes on to its end, as in a simulator, unless it cannot or it stops again.
void stop(const std::string &how, const char *file, int line, bool can_go_on) {
    if (running == nullptr) std::abort();
    if (!running->stopped.empty()) {
        running->said.resize(running->said_before_stop);
        throw Abandon{};
    }
    running->stopped = "the simulation stopped with " + how;
    if (file != nullptr && file[0] != '\0')
        running->stopped += std::string(" at ") + file + ":" + std::to_string(line);
    running->said_before_stop = running->said.size();
    if (!can_go_on) throw Abandon{};
}

void pass_on_messages(Instance &instance) {
    const size_t most_kept = 600; // the end, where the cause is
    std::string said;
    said.swap(instance.said);
    if (instance.stopped.empty()) {
        if (instance.started) std::fputs(said.c_str(), stderr);
        return;
    }
    said.erase(said.find_last_not_of('\n') + 1);
    if (said.size() > most_kept) said = "..." + said.substr(said.size() - most_kept);
    instance.stopped += "\n  the RTL said: ";
    for (const char letter : said)
        instance.stopped += letter == '\n' ? "\n    " : std::string(1, letter);
}

template <typename Action> void run_rtl(Instance &instance, Action action) {
    if (!instance.stopped.empty()) return;
    if (running != &instance) switch_to(instance);
    try {
        action();
    } catch (const Abandon &) { // `stopped` says why
    }
    if (!instance.said.empty()) pass_on_messages(instance);
}

const char *why_stopped(const Instance &instance) {
    return instance.stopped.empty() ? nullptr : instance.stopped.c_str();
}

void evaluate(Instance &instance, bool clock) {
    instance.dut->clk_i = clock ? 1 : 0;
    run_rtl(instance, [&] { instance.dut->eval(); });
    instance.context.timeInc(5000);
#if VM_TRACE
    if (instance.trace) instance.trace->dump(instance.context.time());
#endif
}

template <typename Signal> shim_signal any_width(Signal &signal) {
    return {&signal, sizeof signal};
}

void find_ports(Vdut &dut, shim_ports &ports) {
    ports.rst_n = &dut.rst_ni;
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
}

template <typename Top> void find_fault_port(Top &dut, shim_ports &ports) {
    ports.clear = &dut.clear_i;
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

template <typename Top> Top &fault_side(Top &dut, LooseWires & /*loose*/, std::true_type /*has*/) {
    return dut;
}
template <typename Top>
LooseWires &fault_side(Top & /*dut*/, LooseWires &loose, std::false_type /*has*/) {
    return loose;
}

Instance *construct(uint32_t power_up_seed, bool random, shim_ports &ports) {
    auto *instance = new Instance;
    switch_to(*instance);
    instance->context.threads(1);
    instance->context.randReset(random ? 2 : 0);
    instance->context.randSeed(static_cast<int>(power_up_seed / 2 | 1)); // 0 would mean "any"
    instance->context.traceEverOn(VM_TRACE != 0);
    instance->dut = std::make_unique<Vdut>(&instance->context);
    find_ports(*instance->dut, ports);
    find_fault_port(fault_side(*instance->dut, instance->loose, HasFaultPort<Vdut>{}), ports);
    return instance;
}

void *create(uint32_t power_up_seed, shim_ports *ports) {
    const std::lock_guard<std::mutex> lock(lifetime_mutex);
    // In a coverage run, leaving a random power-up value would count as a toggle.
    Instance *instance = construct(power_up_seed, !VM_COVERAGE, *ports);
    instance->started = true;
    instance->dut->rst_ni = 0; // or assertions would judge the random state
    evaluate(*instance, false);
    return instance;
}

shim_signal memory(void *handle) {
    return polar_shim_memory(*static_cast<Instance *>(handle)->dut);
}

void memory_changed(void *handle) {
    Instance &instance = *static_cast<Instance *>(handle);
    if (Vdut___024root___eval_settle != nullptr)
        run_rtl(instance, [&] { Vdut___024root___eval_settle(instance.dut->rootp); });
}

void *create_unstarted(uint32_t power_up_seed, shim_ports *ports) {
    const std::lock_guard<std::mutex> lock(lifetime_mutex);
    Instance *instance = construct(power_up_seed, true, *ports);
    instance->dut->rst_ni = 1; // as the reset may mask the outputs
    memory_changed(instance);
    return instance;
}

void destroy(void *handle) {
    const std::lock_guard<std::mutex> lock(lifetime_mutex);
    const std::unique_ptr<Instance> instance(static_cast<Instance *>(handle));
    switch_to(*instance);
    running = nullptr; // only its context is needed, for the destructors
#if VM_COVERAGE
    if (!instance->started) return;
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
    return why_stopped(instance);
}

const char *finish(void *handle) {
    Instance &instance = *static_cast<Instance *>(handle);
    run_rtl(instance, [&] { instance.dut->final(); });
    return why_stopped(instance);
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

int polar_shim_print(const char *format, ...) {
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    const int length = std::vsnprintf(nullptr, 0, format, arguments);
    std::string text(static_cast<size_t>(std::max(length, 0)), '\0');
    std::vsnprintf(&text[0], text.size() + 1, format, again);
    va_end(again);
    va_end(arguments);
    if (running != nullptr) running->said += text;
    else std::fputs(text.c_str(), stderr);
    return length;
}

void vl_finish(const char *filename, int linenum, const char * /*hier*/) {
    stop("$finish", filename, linenum, true);
}

void vl_stop(const char *filename, int linenum, const char * /*hier*/) {
    stop("$stop, $fatal or $error", filename, linenum, true);
}

void vl_fatal(const char *filename, int linenum, const char * /*hier*/, const char *msg) {
    stop(std::string("\"") + msg + "\"", filename, linenum, false);
}

// The linker sends the model's calls of exit and its kin here, such as those of a user's DPI code.
#define INSTEAD_OF(name) \
    extern "C" void wrap##name(int code) __asm__("__wrap_" #name); \
    void wrap##name(int code) { stop(#name "(" + std::to_string(code) + ")", nullptr, 0, false); }
INSTEAD_OF(exit)
INSTEAD_OF(_exit)
INSTEAD_OF(_Exit)
INSTEAD_OF(quick_exit)

extern "C" __attribute__((visibility("default"))) const shim_api polar_shim = {
    HasFaultPort<Vdut>::value, create,      destroy, settle, edge, finish, memory, memory_changed,
    create_unstarted,          start_trace, probe};
