// Wraps the Verilated class for the C harness. This folder has the only C++ in the product.
#include "shim_hooks.h"
#include "shim_model.h"

#include "verilated.h"
#include "verilated_syms.h"
#if VM_TRACE
#include "verilated_fst_c.h"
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
#include <vector>

namespace {

// Verilator keeps the seed for random initial values in global state.
std::mutex lifetime_mutex;

struct Instance {
    VerilatedContext context;
    std::unique_ptr<Vdut, shim_model::Deleter> dut;
    uint8_t *clock = nullptr;
    std::vector<uint64_t> loose_wires; // stand in for a fault port that the top lacks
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
    instance.stopped += "\n  the RTL printed: ";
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
    *instance.clock = clock ? 1 : 0;
    run_rtl(instance, [&] { shim_model::evaluate(*instance.dut); });
    instance.context.timeInc(5000);
#if VM_TRACE
    if (instance.trace) instance.trace->dump(instance.context.time());
#endif
}

void loosen_ports(Instance &instance, shim_ports &ports) {
    const size_t words_each = 3 * 16384 / 64; // as wide as any decoder's
    instance.loose_wires.resize(sizeof ports / sizeof ports.clock * words_each);
    uint64_t *next = instance.loose_wires.data();
#define PORT(member, ...) \
    ports.member = reinterpret_cast<decltype(ports.member)>(next); \
    next += words_each;
#include "port_list.h"
    static_cast<void>(next);
}

Instance *construct(uint32_t power_up_seed, bool random, shim_ports &ports) {
    auto *instance = new Instance;
    switch_to(*instance);
    instance->context.threads(1);
    instance->context.randReset(random ? 2 : 0);
    instance->context.randSeed(static_cast<int>(power_up_seed / 2 | 1)); // 0 would mean "any"
    instance->context.traceEverOn(VM_TRACE != 0);
    if (!shim_model::has_fault_port) loosen_ports(*instance, ports);
    instance->dut.reset(shim_model::create(instance->context, ports));
    instance->clock = ports.clock;
    return instance;
}

void *create(uint32_t power_up_seed, shim_ports *ports) {
    const std::lock_guard<std::mutex> lock(lifetime_mutex);
    // In a coverage run, leaving a random power-up value would count as a toggle.
    Instance *instance = construct(power_up_seed, !VM_COVERAGE, *ports);
    instance->started = true;
    *ports->rst_n = 0; // or assertions would judge the random state
    evaluate(*instance, false);
    return instance;
}

shim_signal memory(void *handle) {
    return shim_model::memory(*static_cast<Instance *>(handle)->dut);
}

void memory_changed(void *handle) {
    Instance &instance = *static_cast<Instance *>(handle);
    run_rtl(instance, [&] { shim_model::recompute(*instance.dut); });
}

void *create_unstarted(uint32_t power_up_seed, shim_ports *ports) {
    const std::lock_guard<std::mutex> lock(lifetime_mutex);
    Instance *instance = construct(power_up_seed, true, *ports);
    *ports->rst_n = 1; // as the reset may mask the outputs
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
    run_rtl(instance, [&] { shim_model::finish(*instance.dut); });
    return why_stopped(instance);
}

#if VM_TRACE
bool start_trace(void *handle, const char *file) {
    Instance &instance = *static_cast<Instance *>(handle);
    instance.trace = std::make_unique<VerilatedFstC>();
    shim_model::trace(*instance.dut, *instance.trace);
    instance.trace->open(file);
    return instance.trace->isOpen();
}
#else
bool start_trace(void * /*handle*/, const char * /*file*/) { return false; }
#endif

shim_signal probe(void *handle, const char *name, unsigned skipped) {
    for (const auto &scope : *static_cast<Instance *>(handle)->context.scopeNameMap()) {
        const VerilatedVar *variable = scope.second->varFind(name);
        if (variable != nullptr && skipped-- == 0) return {variable->datap(), variable->entSize()};
    }
    return {nullptr, 0};
}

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
    shim_model::has_fault_port, create,      destroy, settle, edge, finish, memory, memory_changed,
    create_unstarted,           start_trace, probe};
