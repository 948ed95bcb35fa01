/* Video CDs with damaged packs and faulty tables. */
#include "decoder/base/bytes.h"
#include "tests/videocd/discs.h"

enum { PSD_SECTOR = 184, LOT_SECTOR = 152, TRACK_SECTOR = 450, GROUP_FRAMES = 15 };

static uint8_t *data_of(blob image, size_t sector) {
    return image.bytes + sector * RAW + PACK_AT;
}

Test(videocd_damage, a_pack_of_pictures_costs_only_those_that_depend_on_it) {
    const char *cue = make_videocd("vcd11-pal");
    const blob samples = decode_item(cue, "2");
    quietly(RUN("python3", "-B", "tests/videocd/damage_packs.py", built("psxfmv"),
                scratch("vcd11-pal"), "1", "19"));
    expect_same(PSXFMV("decode", cue, "--item", "2", "-o", "-").out, samples, "the sound");
    expect_refusal(PSXFMV("decode", cue, "--strict", "-o", scratch("a.mkv")), 3, "pack is damaged");
}

static size_t next_video_pack(blob image, size_t sector) {
    do {
        sector++;
    } while (data_of(image, sector)[15] != 0xE0);
    return sector;
}

/* Where in the pack a B picture starts, or 0. */
static size_t find_b_picture(const uint8_t *pack) {
    for (size_t at = 40; at < 2300; at++) {
        if (load_be32(pack + at) == 0x100 && (pack[at + 5] >> 3 & 7) == 3) {
            return at;
        }
    }
    return 0;
}

Test(videocd_damage, a_header_is_not_finished_with_the_bytes_after_a_lost_pack) {
    const char *cue = make_videocd("vcd11-pal");
    const blob pixels = decode_item(cue, "1");
    const blob image = read_file(scratch("vcd11-pal.bin"));
    size_t sector = TRACK_SECTOR + 60;
    do {
        sector = next_video_pack(image, sector);
    } while (find_b_picture(data_of(image, sector)) == 0);
    uint8_t *pack = data_of(image, sector);
    const size_t end = find_b_picture(pack) + 5;
    store_be(pack + 16, 2, end - 18);
    memset(pack + end, 0, 2324 - end);
    sector = next_video_pack(image, sector);
    memset(data_of(image, sector), 0x55, 2324);
    /* No time stamp, and then what would make it an I picture. */
    memcpy(data_of(image, next_video_pack(image, sector)) + 18, (uint8_t[]){0x0F, 0x09}, 2);
    write_scratch("vcd11-pal.bin", image.bytes, image.size);
    const blob damaged = PSXFMV("decode", cue, "-o", "-").out;
    cr_assert_eq(damaged.size, pixels.size);
    const size_t half = pixels.size / 2;
    expect_same(slice(damaged, half, half), slice(pixels, half, half), "the second half");
}

Test(videocd_damage, a_pack_of_sound_becomes_silence) {
    const char *cue = make_videocd("vcd11-pal");
    const blob pixels = decode_item(cue, "1");
    const blob samples = decode_item(cue, "2");
    const blob image = read_file(scratch("vcd11-pal.bin"));
    size_t sector = TRACK_SECTOR + 120;
    while (data_of(image, sector)[15] != 0xC0) {
        sector++;
    }
    memset(data_of(image, sector), 0x55, 2324);
    write_scratch("vcd11-pal.bin", image.bytes, image.size);
    const outcome damaged = PSXFMV("decode", cue, "--item", "2", "-o", "-");
    expect_text(damaged.errors, text_of("sector %zu: an MPEG pack is damaged", sector));
    expect_text(damaged.errors, "silence takes their place");
    cr_assert_eq(damaged.out.size, samples.size);
    const size_t quarter = samples.size / 4;
    expect_same(slice(damaged.out, 0, quarter), slice(samples, 0, quarter), "the start");
    /* The decoder carries its rounding from each sample to the next. */
    for (size_t at = 3 * quarter; at < samples.size; at += 2) {
        cr_assert_leq(abs((int16_t)load_le16(damaged.out.bytes + at) -
                          (int16_t)load_le16(samples.bytes + at)),
                      1);
    }
    expect_same(PSXFMV("decode", cue, "-o", "-").out, pixels, "the pixels");
}

Test(videocd_damage, faulty_playback_control_is_reported_and_the_tracks_still_play) {
    const char *cue = make_videocd("vcd2-pal");
    const blob pixels = decode_item(cue, "7");
    const blob image = read_file(scratch("vcd2-pal.bin"));
    uint8_t *film = data_of(image, PSD_SECTOR) + 8 * 4;
    uint8_t *bonus = data_of(image, PSD_SECTOR) + 8 * 7;
    store_be(film + 4, 2, 500);
    store_be(film + 6, 2, 0);
    film[12] = 1;
    store_be(film + 14, 2, 9);
    store_be(bonus + 6, 2, 7);
    bonus[1] = 0;
    store_be(data_of(image, LOT_SECTOR) + 2 * 5, 2, 1);
    write_scratch("vcd2-pal.bin", image.bytes, image.size);
    const outcome listing = PSXFMV("info", cue);
    expect_refusal(listing, 0, "PSD has faults");
    static const char *const faults[] = {"the LOT has list 5 at @1, where",
                                         "@4 leads to @500, where", "@4 plays item 9, which is not",
                                         "@0 comes round again after 2 lists\n",
                                         "@7 comes round again after 1 list, without playing"};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        expect_text(text_of_blob(listing.out), faults[i]);
    }
    expect_same(PSXFMV("decode", cue, "--item", "7", "-o", "-").out, pixels, "the track");
    cr_assert_eq(PSXFMV("info", cue, "--graph", scratch("menus.dot")).status, 0);
    const char *drawn = text_of_blob(quietly(RUN("dot", "-Tplain", scratch("menus.dot"))));
    expect_text(drawn, "edge PSD_4 PSD_500 ");
    expect_text(drawn, "\"@500 no list\" dashed");
    expect_text(drawn, "edge PSD_X_0 PSD_X_13 ");
}

static uint8_t *find_text(blob image, const char *text) {
    uint8_t *at = image.bytes;
    while (memcmp(at, text, strlen(text)) != 0) {
        at++;
    }
    return at;
}

/* vcdxbuild writes neither, so two of its files are made into them, by the spec. */
Test(videocd_damage, segment_contents_and_version_2_scan_data) {
    const char *cue = make_videocd("svcd-pal");
    const blob image = read_file(scratch("svcd-pal.bin"));
    static const uint8_t contents[] = "SPICONSV\1\0\0\0\3\2";
    static const uint8_t points[] = "SCAN_VCD\2\0\0\2\x00\x15\x01\x00\x7F\x00";
    static const uint8_t name[] = "SPICONTX.SVD";
    memcpy(find_text(image, "TRACKS.SVD;1"), name, sizeof name - 1);
    memcpy(find_text(image, "TRACKSVD"), contents, sizeof contents);
    memcpy(find_text(image, "SCAN_VCD"), points, sizeof points);
    *find_text(image, "SEARCHSV") = 0;
    write_scratch("svcd-pal.bin", image.bytes, image.size);
    const outcome listing = PSXFMV("info", cue);
    expect_refusal(listing, 0, "SEARCH has no signature");
    expect_text(text_of_blob(listing.out), "by SPICONTX, audio code 2, overlay code 3");
    expect_text(SHELL("\"$0\" info --json \"$1\" 2>/dev/null | tr -d ' \\n'", built("psxfmv"), cue),
                "\"scan_data\":{\"interval\":0.5,\"sectors\":[976,null]");
}

Test(videocd_damage, a_copy_of_2048_bytes_a_sector_is_explained) {
    make_videocd("vcd11-ntsc");
    const blob image = read_file(scratch("vcd11-ntsc.bin"));
    for (size_t sector = 0; sector < image.size / RAW; sector++) {
        memmove(image.bytes + sector * 2048, data_of(image, sector), 2048);
    }
    expect_refusal(PSXFMV("info", write_scratch("disc.iso", image.bytes, image.size / RAW * 2048)),
                   0, "sectors of MPEG were copied as 2048 bytes");
}

Test(videocd_damage, a_file_may_start_or_end_anywhere) {
    make_videocd("vcd11-pal");
    const blob whole = read_file(scratch("vcd11-pal-1.mpg"));
    const blob pixels = decode_item(scratch("vcd11-pal-1.mpg"), "1");
    const outcome start =
        PSXFMV("decode", write_scratch("start.mpg", whole.bytes, whole.size / 2 + 99), "-o", "-");
    expect_text(start.errors, "the file ends inside an MPEG packet");
    expect_same(slice(start.out, 0, 25 * PAL_FRAME_BYTES), slice(pixels, 0, 25 * PAL_FRAME_BYTES),
                "the start");
    const outcome end = PSXFMV(
        "decode", write_scratch("end.mpg", whole.bytes + 9999, whole.size - 9999), "-o", "-");
    expect_text(end.errors, "before any sequence header and I picture");
    expect_same(
        end.out,
        slice(pixels, GROUP_FRAMES * PAL_FRAME_BYTES, pixels.size - GROUP_FRAMES * PAL_FRAME_BYTES),
        "the end");
}
