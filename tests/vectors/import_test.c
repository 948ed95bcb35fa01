#include <sys/stat.h>

#include "tests/support/support.h"

static const char *text(outcome result) {
    return (const char *)result.out.bytes;
}

Test(import, every_public_capture_passes_directly_and_once_saved) {
    const char *captures = test_data("captures");
    expect_text((char *)quietly(PSXFMV("verify", captures)).bytes, "71 passed, 0 failed\n");
    expect_text((char *)quietly(PSXFMV("import", captures, "-d", scratch("out"))).bytes,
                "71 vectors");
    const char *summary = (char *)quietly(PSXFMV("verify", scratch("out"))).bytes;
    expect_text(summary, "captured                  71       0       0");
    expect_text((char *)read_file(scratch("out/ps1-tests/mdec/frame/24-bit.vec")).bytes,
                "picture 24 320x240 mask 7fff");
    expect_refusal(PSXFMV("import", captures, "-d", scratch("out")), 3, "--force");
}

/* One changed value in each kind of log. */
Test(import, a_log_that_disagrees_with_the_model_fails) {
    static const char *const changes[][2] = {
        {"ps1-tests/mdec/8bit/psx.log", "s/c9 ec ef/c9 ec ee/"},
        {"ps1-tests/mdec/step-by-step-log/psx.log", "s/0xb60400f0/0xb60400f1/"},
        {"ps1-tests/cdrom/getloc/psx.log", "s/-> 0x42/-> 0x22/"},
        {"ps1-tests/cdrom/disc-swap/psx.log", "s/0x12/0x10/"},
        {"ps1-tests/cdrom/timing/psx.log", "s/max 150672/max 150/"},
        {"ps1-console-tests/mdec-idct-SCPH-5000.EXCERPT.txt", "s/1   37   51  9b/1   37   51  9c/"},
        {"ps1-console-tests/mdec-time-SCPH-5000.txt", "s/164328/165328/"},
        {"ps1-console-tests/cd-queue-SCPH-5501.txt", "s/getloc 00:02:12/getloc 00:02:42/"},
        {"ps1-console-tests/cd-xa-SCPH-5501.txt", "s/ 23304/ 23305/"},
        {"ps1-console-tests/cd-xa-SCPH-5501.txt", "s/1001: DDDDDDDDDDDDDDDD$/1001: DADA/"},
    };
    quietly(RUN("cp", test_data("captures/ps1-tests/mdec/8bit/heart.mdec"), scratch("")));
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        const blob log =
            quietly(RUN("sed", changes[i][1], test_data(text_of("captures/%s", changes[i][0]))));
        const outcome result = PSXFMV("verify", write_scratch("log.txt", log.bytes, log.size));
        cr_assert_eq(result.status, 1, "%s: %s", changes[i][0], result.errors);
        expect_text(text(result), " 1 failed");
    }
}

Test(import, a_log_as_a_terminal_saves_it) {
    const char *path = write_scratch_text(
        "putty.log", "\xEF\xBB\xBF=~=~ log\r\n\r\ncdrom/cd-queue\r\n--- DELAY 2395000 cycles\r\n"
                     "B delay1: INT1:00:02:00 INT1:00:02:01 INT1:00:02:05 \r\n");
    expect_text((char *)quietly(PSXFMV("verify", path)).bytes, "1 passed, 0 failed");
}

Test(import, a_broken_log_names_its_line) {
    expect_refusal(
        PSXFMV("import",
               write_scratch_text("a.txt", "cdrom/cd-queue\n--- DELAY 5 cycles\nA x: INT1:00:0"),
               "-d", scratch("out")),
        3, "a.txt:3: expected a list of interrupts");
    expect_refusal(PSXFMV("import",
                          write_scratch_text("a.txt", "mdec/mdec-idct\nDC0 (q)\n  -512: 00 zz\n"),
                          "-d", scratch("out")),
                   3, "a.txt:3: expected a row");
    expect_refusal(
        PSXFMV("import", write_scratch_text("a.txt", "gpu/triangle\n"), "-d", scratch("out")), 3,
        "no capture of a known kind");
    expect_refusal(PSXFMV("import", scratch("")), 2, "-d OUT");
}

Test(import, ones_own_capture_with_ragged_edges) {
    psxfmv_movie_plan plan = small_movie();
    plan.width = 42;
    plan.height = 27;
    const char *movie = make_movie("a #1\n.str", plan);
    const blob frames = quietly(PSXFMV("decode", movie, "--depth", "15", "-o", "-"));
    uint8_t *vram = test_memory(1 << 20);
    for (size_t y = 0; y < 27; y++) {
        memcpy(vram + 2048 * (9 + y) + 2 * 100, frames.bytes + 84 * (2 * 27 + y), 84);
    }
    const char *dump = write_scratch("vram.bin", vram, 1 << 20);
    quietly(PSXFMV("import", movie, dump, "--depth", "15", "--at", "100,9", "--frame", "3",
                   "--origin", "model", "-o", scratch("a.vec")));
    expect_text((char *)quietly(PSXFMV("verify", scratch("a.vec"))).bytes, "pass  model");
    quietly(PSXFMV("import", movie, dump, "--depth", "15", "--at", "100,9", "-d", scratch("new")));
    cr_assert_eq(PSXFMV("verify", scratch("new/vram.vec")).status, 1);
    expect_refusal(PSXFMV("import", movie, dump, "--at", "1000,0", "-o", "-"), 3, "does not fit");
    expect_refusal(PSXFMV("import", movie, dump, "--frame", "7", "-o", "-"), 2, "no frame 7");
    expect_refusal(PSXFMV("import", movie, dump, "--force", "-o", dump), 3,
                   "would replace an input");
}
