/* The Verilog with no model beside it. `make cosim-short` has the two in lockstep. */
#include "tests/support/support.h"

static const char *verify_on_rtl(const char *vectors) {
    const char *bench = built("rtl/cosim");
    if (!file_exists(bench)) {
        cr_skip_test("Verilator is not installed");
    }
    return (const char *)quietly(PSXFMV("verify", "--dut", text_of("%s --device", bench), "--level",
                                        "timing", "--timeout", "120", vectors))
        .bytes;
}

Test(rtl, gives_the_consoles_frames_blocks_and_status_words) {
    expect_text(verify_on_rtl(test_data("captures/ps1-tests/mdec")), "6 passed, 0 failed\n");
}

Test(rtl, is_a_device_for_the_suites) {
    expect_text(verify_on_rtl("vectors/suites/dma"), " passed, 0 failed\n");
    expect_text(verify_on_rtl("vectors/suites/cd-sound/sound-map.vec"), "1 passed, 0 failed\n");
}
