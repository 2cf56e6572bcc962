/* What the shipped core does in reset beyond what `verify` asks of a user's copy. */
#include "tests/rtl/harness.h"

Test(reset, no_stream_is_ready_while_it_lasts) {
    const pfi_decoder decoder = {16, 4, 3, PFI_DUP, .schedule = PFI_SKIP};
    const shim_api *api = load_rtl(&decoder);
    for (uint32_t power_up = 0; power_up < 32; power_up++) {
        shim_ports ports;
        void *instance = api->create(power_up, &ports);
        *ports.rst_n = 0;
        for (unsigned cycle = 0; cycle < 3; cycle++) {
            api->settle(instance);
            cr_assert(!*ports.info_ready && !*ports.in_ready && !*ports.force_ready);
            api->edge(instance);
        }
        *ports.rst_n = 1;
        api->settle(instance);
        cr_assert(!*ports.info_ready && !*ports.in_ready && *ports.force_ready);
        api->edge(instance);
        api->settle(instance);
        cr_assert(*ports.info_ready && *ports.in_ready);
        api->destroy(instance);
    }
}
