/* Devices under test: good ones, bad ones, and the levels. */
#include "tests/support/support.h"

static const char *output_of(outcome result, int status) {
    cr_assert_eq(result.status, status, "%s%s", result.out.bytes, result.errors);
    return (const char *)result.out.bytes;
}

static const char *write_vector(const char *name, const char *body) {
    return write_scratch_text(name, text_of("psxfmv-vector 1\norigin model\n%s", body));
}

Test(device, the_examples_pass) {
    const char *c =
        output_of(PSXFMV("verify", "--dut", built("example-device"), "--level", "timing"), 0);
    expect_text(c, "example, at the timing level: 70 passed, 0 failed, 125 skipped");
    expect_text(output_of(PSXFMV("verify", "--dut", "python3 -B examples/device.py"), 0),
                "example.py, at the data level: 54 passed, 0 failed, 141 skipped");
    expect_text(output_of(RUN(built("example-in_process"), "vectors/suites"), 0),
                "54 passed, 0 failed");
    expect_text(
        output_of(RUN(built("example-in_process"), write_vector("a.vec", "read 1f801820 1\n")), 1),
        "expected 00000001, got 00000000");
}

Test(device, every_request_works_through_the_protocol) {
    const char *model = text_of("%s device", built("psxfmv"));
    expect_text(
        output_of(PSXFMV("verify", "--dut", model, "--level", "timing", "vectors/suites/dma",
                         "vectors/suites/cd-sound", "vectors/suites/cd-errors",
                         "vectors/suites/xa-adpcm", "vectors/suites/cd-commands/disc-swap.vec",
                         "vectors/suites/cd-commands/id-japan.vec"),
                  0),
        " passed, 0 failed\n");
}

Test(device, one_that_cannot_tell_its_next_event_is_polled) {
    const char *model = text_of("%s device | sed -u '1s/ next//'", built("psxfmv"));
    expect_text(
        output_of(PSXFMV("verify", "--dut", model, "--level", "timing", "vectors/suites/mdec",
                         "vectors/suites/cd-sound/impulse-18900-phase-1.vec"),
                  0),
        " passed, 0 failed\n");
}

/* It misbehaves when it is asked for the status, and is fine otherwise. */
static void expect_survival(const char *misdeed, const char *message) {
    const char *script = write_scratch_text(
        "device.sh",
        text_of("while read -r request address; do case $request$address in\n"
                "hello*) echo device sh mdec;; run*) echo ok;;\n"
                "read1f801824) %s;; read*) printf '# a remark\\n\\n0x2A\\r\\n';; esac; done\n",
                misdeed));
    const char *text =
        output_of(PSXFMV("verify", "--dut", text_of("exec sh %s", script), "--level", "status",
                         "--timeout", "2", write_vector("a.vec", "read 1f801824 0\n"),
                         write_vector("b.vec", "read 1f801820 2a\n")),
                  1);
    expect_text(text, text_of("a.vec:3: cycle 0: the device %s", message));
    expect_text(text, "1 passed, 1 failed");
}

Test(device, a_crash_fails_one_vector) {
    expect_survival("kill -SEGV $$",
                    "crashed (Segmentation fault) before it answered \"read 1f801824\"");
}

Test(device, an_exit_fails_one_vector) {
    expect_survival("exit 0", "exited with status 0");
}

Test(device, a_hang_fails_one_vector) {
    expect_survival("sleep 100", "gave no answer to \"read 1f801824\" in 2 s");
}

Test(device, endless_remarks_are_a_hang) {
    expect_survival("yes '# busy'", "gave no answer");
}

Test(device, nonsense_fails_one_vector) {
    expect_survival(
        "printf 'Loading \\033[2JBIOS\\n'",
        "answered \"read 1f801824\" with \"Loading ?[2JBIOS\", which is not a 32-bit hex value");
    expect_survival("echo 123456789", "answered");
    expect_survival("echo error: no MDEC", "answered \"read 1f801824\" with \"error: no MDEC\"");
    expect_survival("yes | tr -d '\\n'", "answered \"read 1f801824\" with a line of over 8 MiB");
}

Test(device, one_that_never_starts_fails_every_vector) {
    const outcome result =
        PSXFMV("verify", "--dut", scratch("absent"), "vectors/suites/mdec-codes");
    expect_text(output_of(result, 1), "exited with status 127");
    expect_text(output_of(result, 1), "0 passed, 4 failed");
    expect_text(
        output_of(PSXFMV("verify", "--dut", "echo device x gpu; cat", "vectors/suites/dma"), 1),
        "\"gpu\", which is not a feature");
}

Test(device, a_run_that_tests_nothing_is_not_green) {
    const outcome result =
        PSXFMV("verify", "--verbose", "--dut", built("example-device"), "vectors/suites/xa-adpcm");
    expect_refusal(result, 1, "every vector was skipped");
    expect_text(output_of(result, 1), "(needs adpcm)");
}

Test(device, each_level_adds_a_kind_of_check) {
    static const char *const levels[] = {"data", "status", "timing"};
    static const char *const endings[] = {
        "read 1f801820 81808080\n", "read 1f801820 80808080\nread 1f801824 0\n",
        "until 1f801824 0/80000000 0..9\nread 1f801820 80808080\n"};
    for (int wrong = 0; wrong < 3; wrong++) {
        const char *path = write_vector(
            "a.vec", text_of("tables\nwrite 1f801820 28000020 fe000400 fe00fe00*31\n%s%s",
                             wrong < 2 ? "wait 2000\n" : "", endings[wrong]));
        for (int level = 0; level < 3; level++) {
            output_of(PSXFMV("verify", path, "--level", levels[level]), level >= wrong);
        }
    }
}
