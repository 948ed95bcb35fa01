/* One disc in every image format: whole, cut short and corrupt. */
#include <psxfmv/cdrom.h>

#include "tests/support/support.h"

static const char *const whole_images[] = {
    "split.cue", "wave.cue", "appended.cue", "mixed.cue",   "2448.cue",  "ecm.cue",
    "clone.ccd", "old.nrg",  "alcohol.mds",  "juggler.cdi", "new.nrg",   "one.pbp",
    "v0.cdz",    "v1.cdz",   "v2.cdz",       "default.chd", "split.chd", "ccd.cdz",
    "mds.cdz",   "cdlz.chd", "cdzl.chd",     "cdfl.chd",    "cdzs.chd",  "none.chd"};

static game_disc make_images(void) {
    const game_disc game = make_game();
    quietly(RUN("python3", "-B", "tests/discs/images.py", scratch("")));
    return game;
}

static const char *digests_of(const char *name) {
    const char *folder = scratch(text_of("%s.out", name));
    quietly(PSXFMV("extract", scratch(name), "-d", folder));
    return SHELL("cd \"$0\"; find . -type f | LC_ALL=C sort | xargs sha256sum", folder);
}

Test(images, one_disc_gives_the_same_files_in_every_format) {
    const game_disc game = make_images();
    const char *expected = digests_of("game.cue");
    for (size_t i = 0; i < COUNT_OF(whole_images); i++) {
        cr_assert_str_eq(digests_of(whole_images[i]), expected, "%s", whole_images[i]);
    }
    expect_text(expected, "sounds/track-03.flac");
    expect_same(quietly(RUN("ffmpeg", "-v", "error", "-i",
                            scratch("cdfl.chd.out/sounds/track-02.flac"), "-f", "s16le", "-")),
                game.tracks[0], "CD-DA");

    static const char *const bare[] = {"data.bin",     "game.bin", "early.bin",     "data2336.bin",
                                       "data2448.bin", "bare.cdz", "packed.bin.ecm"};
    const char *without_tracks = SHELL("printf %s \"$0\" | grep -v track-", expected);
    for (size_t i = 0; i < COUNT_OF(bare); i++) {
        cr_assert_str_eq(digests_of(bare[i]), without_tracks, "%s", bare[i]);
    }

    const char *both = digests_of("two.pbp");
    cr_assert_str_eq(SHELL("printf %s \"$0\" | sed -n s,disc-2/,,p", both), expected);
    cr_assert_str_eq(SHELL("printf %s \"$0\" | sed -n s,disc-1/,,p", both), without_tracks);
    expect_text((char *)quietly(PSXFMV("info", scratch("two.pbp"), "--disc", "2")).bytes,
                "track  3");
    expect_refusal(PSXFMV("info", scratch("two.pbp"), "--disc", "3"), 3, "no disc 3; it holds 2");
    expect_refusal(PSXFMV("info", game.cue, "--disc", "2"), 3, "no disc 2");
}

static const psxfmv_cd_disc *load(const char *name) {
    psxfmv_report report = {.strict = true};
    psxfmv_disc *image = psxfmv_disc_open(scratch(name), &report);
    const psxfmv_cd_disc *disc = image == NULL ? NULL : psxfmv_disc_for_drive(image, &report);
    cr_assert_not_null(disc, "%s", report.error);
    return disc;
}

static bool has_good_q(const psxfmv_cd_disc *disc, uint32_t position) {
    uint8_t q[PSXFMV_CD_Q_BYTES] = {0};
    return disc->read_q(disc->context, position, q);
}

/* Its answer's first bytes, as one number. */
static uint32_t ask(psxfmv_cdrom *cd, uint8_t command, const char *parameters, size_t count) {
    psxfmv_cdrom_write(cd, 0, 0);
    for (size_t i = 0; i < count; i++) {
        psxfmv_cdrom_write(cd, 2, (uint8_t)parameters[i]);
    }
    psxfmv_cdrom_write(cd, 1, command);
    psxfmv_cdrom_run(cd, 200000);
    uint32_t answer = 0;
    for (unsigned i = 0; i < 3; i++) {
        answer = answer << 8 | psxfmv_cdrom_read(cd, 1);
    }
    psxfmv_cdrom_write(cd, 0, 1);
    psxfmv_cdrom_write(cd, 3, 0x1F);
    return answer & 0xFFFF;
}

static void expect_the_model_reads(const psxfmv_cd_disc *disc, const char *name) {
    static psxfmv_cdrom cd;
    psxfmv_cdrom_init(&cd, &(psxfmv_cdrom_config){.region = PSXFMV_REGION_EUROPE});
    psxfmv_cdrom_start_with(&cd, disc);
    cr_assert_eq(ask(&cd, PSXFMV_CD_GET_TN, "", 0), 0x0103, "%s", name);
    ask(&cd, PSXFMV_CD_SETLOC, "\0\2\x20", 3);
    ask(&cd, PSXFMV_CD_READ_N, "", 0);
    for (unsigned i = 0; i < 1000 && (psxfmv_cdrom_read(&cd, 3) & 7) != 1; i++) {
        psxfmv_cdrom_run(&cd, 100000);
    }
    psxfmv_cdrom_write(&cd, 0, 0);
    psxfmv_cdrom_write(&cd, 3, 0x80);
    for (const char *next = "BOOT = cdrom"; *next != 0; next++) {
        cr_assert_eq(psxfmv_cdrom_read(&cd, 2), *next, "%s", name);
    }
}

Test(images, every_format_is_the_same_disc_to_the_drive) {
    const game_disc game = make_images();
    const blob whole = read_file(scratch("game.bin"));
    for (size_t i = 0; i < COUNT_OF(whole_images); i++) {
        const char *name = whole_images[i];
        const psxfmv_cd_disc *disc = load(name);
        cr_assert(disc->region == PSXFMV_REGION_EUROPE && !disc->is_unlicensed);
        cr_assert_eq(disc->lead_out, 150 + whole.size / RAW, "%s", name);
        cr_assert_eq(disc->tracks[1].start, 150 + game.data_sectors + SECOND_PREGAP, "%s", name);
        cr_assert_eq(disc->tracks[1].pregap, SECOND_PREGAP, "%s", name);
        for (uint32_t number = 0; number < whole.size / RAW; number++) {
            uint8_t raw[RAW];
            cr_assert(disc->read(disc->context, 150 + number, raw) &&
                          memcmp(raw, whole.bytes + (size_t)number * RAW, RAW) == 0,
                      "%s, sector %u", name, number);
        }
        const bool has_q =
            strstr("2448.cue clone.ccd alcohol.mds juggler.cdi ccd.cdz mds.cdz", name);
        cr_assert(has_good_q(disc, 179) && has_good_q(disc, 180) != has_q, "%s", name);
        expect_the_model_reads(disc, name);
        psxfmv_disc_close(disc->context);
    }
}

Test(images, sbi_and_m3s_mark_bad_subchannels) {
    make_game();
    static const char sbi[] = "SBI\0\3\x08\x05\1"
                              "0123456789"
                              "\3\x08\x10\3"
                              "abc";
    write_scratch("GAME.SBI", sbi, sizeof sbi - 1);
    uint8_t *m3s = test_memory(72000);
    static const uint8_t entries[][16] = {{0x41, 1, 1, 2, 0x58, 1, 0, 3, 0, 1},
                                          {0x41, 1, 1, 2, 0x58, 2, 0, 0x23, 0, 2},
                                          {0x41, 1, 1, 2, 0x58, 3, 0, 3, 0, 3, 0x12, 0x34}};
    memcpy(m3s + 16, entries, sizeof entries);
    write_scratch("game.m3s", m3s, 72000);
    const psxfmv_cd_disc *disc = load("game.cue");
    for (uint32_t at = 13500; at < 18000; at++) {
        cr_assert_eq(has_good_q(disc, at),
                     at != 13502 && at != 13503 && at != 14105 && at != 14110);
    }
    psxfmv_disc_close(disc->context);
    write_scratch("GAME.SBI", sbi, 20);
    expect_refusal(PSXFMV("info", scratch("game.cue")), 0,
                   "GAME.SBI: the subchannel data is damaged from byte 18");
}

typedef struct {
    const char *opened;
    const char *harmed;
    long at; /* from the end if it is negative */
    const char *message;
} harm;

static void expect_survival(const harm *cases, size_t count, bool cuts) {
    const blob intro = quietly(PSXFMV("decode", scratch("intro.str"), "-o", "-"));
    for (const harm *next = cases; next < cases + count; next++) {
        const blob clean = read_file(scratch(next->harmed));
        const blob bad = read_file(scratch(next->harmed));
        const size_t at = (size_t)(next->at < 0 ? (long)bad.size + next->at : next->at);
        memset(bad.bytes + at, 0xEE, cuts ? 0 : 8);
        write_scratch(next->harmed, bad.bytes, cuts ? at : bad.size);
        const outcome result = PSXFMV("decode", scratch(next->opened), "-o", "-");
        cr_assert_eq(result.status, 0, "%s: %s", next->harmed, result.errors);
        expect_text(result.errors, next->harmed);
        expect_text(result.errors, next->message);
        expect_same(result.out, intro, next->harmed);
        cr_assert_eq(PSXFMV("info", scratch(next->opened), "--strict").status, 3);
        write_scratch(next->harmed, clean.bytes, clean.size);
    }
}

Test(images, one_that_is_cut_short_gives_the_rest_and_names_the_place) {
    make_images();
    static const harm cases[] = {
        {"game.cue", "game.bin", 150 * RAW + 9, "sector 150: the file ends there, at byte 352809"},
        {"data.bin", "data.bin", 150 * RAW + 9, "sector 150: the file ends after 9 of its 2352"},
        {"data.bin", "data.bin", 120 * RAW, "sector 120: the image ends before MUSIC.XA does"},
        {"wave.cue", "2.wav", 5000, "ends at byte 5000"},
        {"clone.ccd", "clone.img", 150 * RAW, "sector 150: the file ends there"},
        {"clone.ccd", "clone.ccd", 200, "track 1: its start or its end is missing"},
        {"alcohol.mds", "alcohol.mdf", 150 * 2448, "sector 150: the file ends there"},
        {"alcohol.mds", "alcohol.mds", 200, "it needs byte 271"},
        {"new.nrg", "new.nrg", 300 * RAW, "ends at byte 705600 without its list of tracks"},
        {"juggler.cdi", "juggler.cdi", 300 * 2368, "ends at byte 710400 without its list"},
        {"ecm.cue", "packed.bin.ecm", 330000, "is damaged or cut short"},
        {"one.pbp", "one.pbp", -9000, "the file ends there, at byte"},
        {"v2.cdz", "v2.cdz", -9000, "passes the end of the file"},
        {"default.chd", "default.chd", -20, "is damaged; 192 sectors of the first track"},
        {"cdlz.chd", "cdlz.chd", 110000, "ends at byte 110000, without its map of hunks"},
        {"cdzs.chd", "cdzs.chd", 110000, "sectors of the first track were recovered"},
        {"none.chd", "none.chd", 400000, "it lies past the end of the file"},
    };
    expect_survival(cases, COUNT_OF(cases), true);
}

Test(images, a_corrupt_one_gives_the_rest_and_names_the_place) {
    make_images();
    static const harm cases[] = {
        {"cdlz.chd", "cdlz.chd", 30000, "sector 32: hunk 4, at byte"},
        {"cdzl.chd", "cdzl.chd", 30000, "is lost: its checksum is wrong"},
        {"cdzs.chd", "cdzs.chd", 30000, "sector 32: hunk 4, at byte"},
        {"cdfl.chd", "cdfl.chd", 30000, "is lost: it does not decompress"},
        {"default.chd", "default.chd", 0x7C + 29, "byte 124: the list of tracks is damaged"},
        {"default.chd", "default.chd", -30, "the map of hunks, at byte"},
        {"one.pbp", "one.pbp", 0x14000 + 3 * 32 - 64, "sector 16: block 1"},
        {"one.pbp", "one.pbp", 0x10800 + 44, "track 2: its start is wrong"},
        {"v2.cdz", "v2.cdz", 60, "the cue sheet has no FILE line"},
        {"v2.cdz", "v2.cdz", 30000, "sector 27: block 1, at byte"},
        {"packed.bin.ecm", "packed.bin.ecm", 60000, "the checksum at its end is wrong"},
        {"new.nrg", "new.nrg", -145, "track 1 has the unknown mode"},
        {"new.nrg", "new.nrg", -136, "track 1 is not within the file"},
        {"juggler.cdi", "juggler.cdi", -824, "the list of tracks is damaged"},
        {"alcohol.mds", "alcohol.mds", 0x70 + 3 * 0x50 + 12, "it needs byte"},
    };
    expect_survival(cases, COUNT_OF(cases), false);
}

Test(images, what_cannot_be_read_is_refused_with_the_cause) {
    make_images();
    static const harm cases[] = {
        {"default.chd", "\0\0\0\4", 12, "CHD version 4 is not read; chdman copy"},
        {"cdlz.chd", "avhu", 16, "the codec \"avhu\""},
        {"cdzl.chd", "dad!", 0x70, "needs a parent"},
        {"one.pbp", "\0PGD", 0x10400, "encrypted"},
    };
    for (const harm *next = cases; next < cases + COUNT_OF(cases); next++) {
        const blob image = read_file(scratch(next->opened));
        memcpy(image.bytes + next->at, next->harmed, 4);
        expect_refusal(PSXFMV("info", write_scratch("bad", image.bytes, image.size)), 3,
                       next->message);
    }
    const blob sheet = read_file(scratch("clone.ccd"));
    expect_refusal(PSXFMV("info", write_scratch("lone.ccd", sheet.bytes, sheet.size)), 3,
                   "the track file \"lone.img\" is missing");
}
