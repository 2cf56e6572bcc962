// The baseline for a campaign on PicoRV32: one whole Verilator run for each upset, within one
// process. It reads resetn, mem_ready and mem_rdata for each cycle, and prints the upsets a second.
#include "Vpicorv32.h"
#include "Vpicorv32___024root.h"

#include <chrono>
#include <cstdio>
#include <random>
#include <vector>

struct cycle {
    unsigned resetn, ready, data;
};

// Gives a digest of the memory bus. The flip is in the register file, which has most of the flops.
static uint64_t run(const std::vector<cycle> &inputs, size_t due, unsigned flop) {
    Vpicorv32 core;
    uint64_t digest = 0;
    for (size_t now = 0; now < inputs.size(); now++) {
        if (now == due) core.rootp->picorv32__DOT__cpuregs[flop / 32] ^= 1U << flop % 32;
        core.resetn = inputs[now].resetn != 0;
        core.mem_ready = inputs[now].ready != 0;
        core.mem_rdata = inputs[now].data;
        core.clk = 0;
        core.eval();
        digest = digest * 31 + core.mem_valid + core.mem_addr + core.mem_wdata;
        core.clk = 1;
        core.eval();
    }
    return digest;
}

int main() {
    constexpr int upsets = 4000;
    std::vector<cycle> inputs;
    for (cycle next{}; std::scanf("%u %u %u", &next.resetn, &next.ready, &next.data) == 3;)
        inputs.push_back(next);
    const uint64_t clean = run(inputs, inputs.size(), 0);
    std::mt19937 random(1);
    int silent = 0;
    const auto start = std::chrono::steady_clock::now();
    for (int k = 0; k < upsets; k++) {
        const size_t due = random() % inputs.size();
        silent += run(inputs, due, random() % 1024) != clean;
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::printf("%.0f\n", upsets / seconds.count());
    return silent == 0; // the program did not run
}
