#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/support.h"

static outcome verify(const char *body) {
    return PSXFMV("verify",
                  write_scratch_text("a.vec", text_of("psxfmv-vector 1\norigin model\n%s", body)));
}

static void expect_failure(const char *body, const char *message) {
    const outcome result = verify(body);
    cr_assert_eq(result.status, 1, "%s", result.errors);
    expect_text((char *)result.out.bytes, message);
}

Test(verify, the_projects_suites_pass_from_any_folder) {
    char *program = realpath(built("psxfmv"), NULL);
    const char *text = (char *)quietly(RUN("env", "-C", "/", program, "verify", "--verbose")).bytes;
    free(program);
    expect_text(text, "pass  captured    mdec/time-24-bit.vec");
    expect_text(text, " passed, 0 failed");
}

Test(verify, a_failure_gives_the_place_and_names_the_bits) {
    const char *body = "write 1f801820 38000020\nwait 100\nread 1f801824 86030000/ffff0000\n";
    expect_failure(body,
                   "a.vec:5: cycle 100: read 1f801824: expected 86030000/ffff0000, got a604001f");
    expect_failure(body, "actual   out-empty=1 in-full=0 busy=1 in-request=0");
    expect_failure(body, "wrong    busy block\n");
}

Test(verify, every_kind_of_check_can_fail) {
    expect_failure("store 100 1 2*3 4\ncheck 100 1 2*4\n",
                   "read 00000110: expected 00000002, got 00000004");
    expect_failure("hash 0 1 12345678\n", "hash: expected 12345678, got 4b95f515");
    expect_failure("until 1f801824 0/80000000 0..4000000000\n",
                   "had not held after 4000000000 cycles");
    const char *start =
        "write 1f801824 40000000\nwrite 1f801820 60000000\nmark\ndma 0 0 32 1\nwait 5\n";
    expect_failure(text_of("%suntil 1f801088 0/01000000 76..99\n", start), "held after 75 cycles");
    expect_failure(text_of("%suntil 1f801088 0/01000000 0..74\n", start), "had not held after 74");
    quietly(verify(text_of("%suntil 1f801088 0/01000000 75..75\n", start)));
}

Test(verify, every_check_of_the_drive_can_fail) {
    expect_failure("command 01\nirq 2\n", "expected INT2 in 0..338688000, got INT3 (00 00) after");
    expect_failure("command 01\nirq 3 0..9\n", "got none after 9 cycles");
    expect_failure("command 01\nirq 3 900000..999999\n", "got INT3");
    expect_failure("command 01\nirq 3 02\n", "read 1f801801: expected 02, got 00");
    expect_failure("command 0f\nirq 3 00\n", "read 1f801800: expected 00/20");
    expect_failure("command 01\nquiet 900000\n", "expected no interrupt, got INT3");
    expect_failure("listen\nwait 7680\nsound 0..5 0 0 1,-1\n",
                   "nearest from frame 0: sample 2, left: expected 1, got 0");
    expect_failure("listen\nwait 768\nsound 0..5 0 0\n", "only 1 frames have been heard");
}

Test(verify, a_disc_is_described_whole_and_first) {
    expect_refusal(verify("wait 1\ndisc 01:00:00\n"), 3, "before the first operation");
    expect_refusal(verify("track audio 00:02:00\n"), 3, "no \"disc\" after them");
    expect_refusal(verify("disc 01:00:00\nsectors 00:59:00*76\n"), 3, "on the \"disc\"");
    expect_refusal(verify("disc 01:00:00\nsectors 00:02:00\nbytes 2350 0*3\n"), 3,
                   "a sector holds");
}

Test(verify, text_as_editors_save_it) {
    const char *path = write_scratch_text(
        "a.vec",
        "\xEF\xBB\xBF# mine\r\n\r\nPSXFMV-VECTOR 1\r\norigin\tDocumented \r\nname a\033[2Jb\r\n"
        "\tWRITE 0xBF801824  0X80000000#reset\r\nread\xC2\xA0"
        "1F801824 80040000");
    expect_text((char *)quietly(PSXFMV("verify", path)).bytes, "/a.vec: a?[2Jb\n");
}

Test(verify, a_bad_statement_is_exit_3_with_its_line) {
    static const char *const statements[][2] = {
        {"poke 0 0", "a statement, not \"poke\""},
        {"read 1f801824", "before the end of the line"},
        {"read 1f801824 xyz", "\"xyz\""},
        {"read 1f801824 100000000", "32-bit"},
        {"read 1f801824 1/", "\"1/\""},
        {"write 1f801824 1/1", "\"1/1\""},
        {"write 1f801820 1*0", "repeats"},
        {"read 1f801828 0", "no register, at 1f801828"},
        {"store 7ffffc 0 0", "no word of RAM at 00800000"},
        {"check 2 0", "no word of RAM at 00000002"},
        {"wait -1", "cycles"},
        {"wait ff", "decimal"},
        {"wait 1 000", "the end of the line"},
        {"until 1f801824 0 9..1", "range"},
        {"until 1f801820 0 1..9", "does not disturb"},
        {"dma 2 0 32 1", "channel 0, 1 or 3"},
        {"write 1f801800 100", "8-bit"},
        {"until 1f801801 0 1..9", "does not disturb"},
        {"command 100", "command byte"},
        {"irq 6", "from 1 to 5"},
        {"irq 3 9..1", "range"},
        {"lid ajar", "open, close or close-empty"},
        {"sound 0..9 40000", "LEFT[,RIGHT]"},
        {"sound 0..9 0*441001", "ten seconds"},
        {"console mars", "america, europe or japan"},
        {"disc 00:60:00", "a time"},
        {"disc 00:01:00", "a later time"},
        {"disc 01:00:00 shiny", "a region"},
        {"track audio 00:00:10 pregap 11", "a pregap that fits"},
        {"sectors 00:02:00", "on the \"disc\" above"},
        {"bytes 0 0", "\"sectors\" first"},
    };
    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        const outcome result = verify(statements[i][0]);
        expect_refusal(result, 3, statements[i][1]);
        expect_text(result.errors, "a.vec:3: ");
    }
}

Test(verify, a_bad_header_is_exit_3) {
    static const char *const files[][2] = {
        {"wait 1\n", "\"psxfmv-vector 1\" first"},
        {"psxfmv-vector 2\norigin model\n", "version is 2"},
        {"psxfmv-vector 1\n", "\"origin\""},
        {"psxfmv-vector 1\norigin guessed\n", "captured, documented, inferred or model"},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        expect_refusal(PSXFMV("verify", write_scratch_text("a.vec", files[i][0])), 3, files[i][1]);
    }
}

Test(verify, folders_are_searched_past_a_bad_file) {
    cr_assert_eq(mkdir(scratch("inner"), 0777), 0);
    expect_refusal(PSXFMV("verify", scratch("")), 3, "no .vec files");
    cr_assert_eq(symlink("..", scratch("inner/loop")), 0);
    write_scratch_text("bad.vec", "nonsense");
    write_scratch_text("notes.txt", "nonsense");
    write_scratch_text("inner/GOOD.VEC", "psxfmv-vector 1\norigin model\n");
    const outcome result = PSXFMV("verify", scratch(""));
    expect_refusal(result, 3, "bad.vec:1");
    expect_text((char *)result.out.bytes, "1 passed, 0 failed, 1 unreadable");
}
