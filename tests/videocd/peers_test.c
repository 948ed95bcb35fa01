/* Video CDs beside vcd-info, vcdxrip and FFmpeg. */
#include <dirent.h>

#include "tests/videocd/discs.h"

static void check_stream(const char *ripped, const char *ours) {
    expect_same(read_file(ours), read_file(ripped), ours);
    const blob pixels = ffmpeg_pixels(ripped, "0:v:0");
    const blob samples = ffmpeg_samples(ripped);
    cr_assert_neq(pixels.size, 0);
    expect_same(quietly(PSXFMV("decode", ours, "-o", "-")), pixels, "the pixels");
    if (samples.size != 0) {
        expect_same(quietly(PSXFMV("decode", ours, "--channel", "0", "-o", "-")), samples,
                    "the sound");
    }
}

static void check_disc(const char *image, const char *tables, unsigned streams) {
    expect_text(text_of_blob(quietly(
                    RUN("python3", "-B", "tests/videocd/same_tables.py", built("psxfmv"), image))),
                tables);
    SHELL(
        "image=$(realpath \"$0\"); mkdir \"$1\"; cd \"$1\"; vcdxrip --\"${0##*.}\"-file=\"$image\" "
        ">/dev/null 2>&1",
        image, scratch("ripped"));
    quietly(PSXFMV("extract", image, "-d", scratch("out"), "--format", "mpg"));
    unsigned count = 0;
    DIR *folder = opendir(scratch("ripped"));
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        if (strstr(entry->d_name, ".mpg") != NULL) {
            count++;
            check_stream(
                scratch(text_of("ripped/%s", entry->d_name)),
                SHELL("find \"$0\" -path '*/files' -prune -o -iname \"${1%.*}*\" -printf %p",
                      scratch("out"), entry->d_name));
        }
    }
    closedir(folder);
    cr_assert_eq(count, streams);
}

Test(videocd_peers, version_1_1_ntsc) {
    check_disc(make_videocd("vcd11-ntsc"), "3 tracks, 2 entries, 0 lists", 2);
}

Test(videocd_peers, version_2_pal) {
    check_disc(make_videocd("vcd2-pal"), "3 tracks, 4 entries, 4 lists", 4);
}

Test(videocd_peers, super_ntsc) {
    check_disc(make_videocd("svcd-ntsc"), "3 tracks, 4 entries, 4 lists", 4);
}

Test(videocd_peers, super_prototype_pal) {
    check_disc(make_videocd("vcd30-pal"), "3 tracks, 4 entries, 4 lists", 4);
}

Test(videocd_peers, nero_image) {
    check_disc(test_data("media/discs/videocd.nrg"), "5 tracks, 4 entries, 4 lists", 7);
}

Test(videocd_peers, elementary_streams) {
    const char *cue = make_videocd("vcd11-pal");
    quietly(PSXFMV("extract", cue, "-d", scratch("out"), "--format", "mpv", "--format", "mp2"));
    static const char *const streams[][3] = {{"movies/MPEGAV/AVSEQ01.mpv", "0:v", "mpeg1video"},
                                             {"sounds/MPEGAV/AVSEQ01.mp2", "0:a", "mp2"}};
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        expect_same(read_file(scratch(text_of("out/%s", streams[i][0]))),
                    quietly(RUN("ffmpeg", "-v", "error", "-i", scratch("vcd11-pal-1.mpg"), "-map",
                                streams[i][1], "-c", "copy", "-f", streams[i][2], "-")),
                    streams[i][0]);
    }
}
