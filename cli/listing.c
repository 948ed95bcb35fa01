/* The facts of `info`, as text. */
#include <string.h>

#include "cli/cli.h"
#include "cli/fields.h"

static void print_if_any(const json_t *facts, const char *key, const char *before) {
    if (has(facts, key)) {
        printf("%s%s", before, text(facts, key));
    }
}

static void print_nature(const json_t *facts) {
    if (has(facts, "size_is_guess")) {
        printf("%.0fx%.0f%s", number(facts, "width"), number(facts, "height"),
               is_set(facts, "size_is_guess") ? " (a guess)" : "");
        if (number(facts, "frames") > 1) {
            printf(", %.0f %s", number(facts, "frames"),
                   has(facts, "mpeg") ? "pictures" : "palettes");
        }
    } else if (has(facts, "macroblocks")) {
        printf("%.0f macroblocks; decoding needs --size", number(facts, "macroblocks"));
    } else if (has(facts, "frames")) {
        printf("%.0fx%.0f, %.0f frames, %.5g fps%s", number(facts, "width"),
               number(facts, "height"), number(facts, "frames"), number(facts, "fps"),
               is_set(facts, "variable_rate") ? " (variable)" : "");
        if (!has(facts, "mpeg")) {
            printf(" at %.0fx speed", number(facts, "speed"));
        }
    } else if (has(facts, "rate") && has(facts, "mpeg")) {
        printf("%.0f Hz %s", number(facts, "rate"), text(json_object_get(facts, "mpeg"), "mode"));
    } else if (has(facts, "rate")) {
        printf("%.0f Hz %s, %.0f-bit", number(facts, "rate"),
               number(facts, "channels") > 1 ? "stereo" : "mono", number(facts, "bits"));
    } else if (has(facts, "size")) {
        printf("%.0f bytes%s", number(facts, "size"),
               is_set(facts, "needs_raw") ? ", with XA or CD-DA sectors" : "");
    } else {
        printf("text");
    }
}

static void print_mpeg(const json_t *mpeg) {
    const json_t *program = json_object_get(mpeg, "program");
    printf("       stream %02Xh", (unsigned)number(mpeg, "stream_id"));
    if (has(program, "track")) {
        printf(" of track %.0f", number(program, "track"));
    }
    if (number(mpeg, "bit_rate") != 0) {
        printf(", %.0f kbit/s", number(mpeg, "bit_rate") / 1000);
    }
    if (has(mpeg, "groups")) {
        printf(", pixels %s%s; %.0f I, %.0f P and %.0f B pictures", text(mpeg, "pixel_aspect"),
               is_set(mpeg, "interlaced") ? ", interlaced" : "", number(mpeg, "i_pictures"),
               number(mpeg, "p_pictures"), number(mpeg, "b_pictures"));
    }
    putchar('\n');
    const json_t *chapters = json_object_get(mpeg, "chapters");
    for (size_t i = 0; json_array_size(chapters) > 1 && i < json_array_size(chapters); i++) {
        const json_t *chapter = json_array_get(chapters, i);
        printf("       chapter %3zu  sector %6.0f  %9.4f s\n", i + 1, number(chapter, "sector"),
               number(chapter, "time"));
    }
}

static void print_item(const json_t *facts) {
    printf("%3.0f  %-5s  %-9s ", number(facts, "index"), text(facts, "type"), text(facts, "codec"));
    print_nature(facts);
    if (has(facts, "seconds")) {
        printf(", %.2f s", number(facts, "seconds"));
    }
    if (has(facts, "container") && strstr("str bs tim mpeg", text(facts, "container")) == NULL) {
        printf(", as %s", text(facts, "container"));
    }
    printf("%s", has(facts, "first_sector") ? ";" : "");
    if (has(facts, "channel")) {
        printf(" file %.0f, channel %.0f,", number(facts, "file"), number(facts, "channel"));
    }
    if (number(facts, "stream_channel") != 0) {
        printf(" STR channel %.0f,", number(facts, "stream_channel"));
    }
    if (has(facts, "track")) {
        printf(" track %.0f,", number(facts, "track"));
    }
    if (has(facts, "nested_at")) {
        printf(" raw sectors inside the data from sector %.0f", number(facts, "nested_at"));
    } else if (has(facts, "first_sector")) {
        printf(" sectors %.0f-%.0f", number(facts, "first_sector"), number(facts, "last_sector"));
    }
    print_if_any(facts, "name", "; ");
    putchar('\n');
    if (has(facts, "mpeg")) {
        print_mpeg(json_object_get(facts, "mpeg"));
    }
    const json_t *frames = json_object_get(facts, "frame_list");
    for (size_t i = 0; i < json_array_size(frames); i++) {
        const json_t *frame = json_array_get(frames, i);
        printf("       frame %5.0f  sector %6.0f  %9.4f s", number(frame, "number"),
               number(frame, "sector"), number(frame, "time"));
        print_if_any(frame, "type", "  ");
        putchar('\n');
    }
}

static void print_disc(const json_t *root) {
    printf("%.0f sectors of %.0f bytes (%s)", number(root, "sectors"), number(root, "sector_size"),
           text(root, "format"));
    print_if_any(root, "label", ", volume ");
    print_if_any(root, "serial", ", serial ");
    if (number(root, "discs") > 1) {
        printf("; one of %.0f discs, which --disc chooses", number(root, "discs"));
    }
    putchar('\n');
    const json_t *tracks = json_object_get(root, "tracks");
    for (size_t i = 0; json_array_size(tracks) > 1 && i < json_array_size(tracks); i++) {
        const json_t *track = json_array_get(tracks, i);
        printf("     track %2zu  %s  %6.0f sectors from %.0f, after a pregap of %.0f\n", i + 1,
               text(track, "type"), number(track, "sectors"), number(track, "first_sector"),
               number(track, "pregap"));
    }
}

static void print_check(const json_t *check) {
    const json_t *runs = json_object_get(check, "runs");
    for (size_t i = 0; i < json_array_size(runs); i++) {
        const json_t *run = json_array_get(runs, i);
        printf("sectors %.0f-%.0f: %s", number(run, "first_sector"), number(run, "last_sector"),
               text(run, "fault"));
        print_if_any(run, "name", "; ");
        putchar('\n');
    }
    printf("%.0f sectors are good, %.0f are bad, and %.0f have no code to check\n",
           number(check, "good"), number(check, "bad"), number(check, "unchecked"));
}

void print_listing(const json_t *root) {
    if (has(root, "format")) {
        print_disc(root);
    }
    if (has(root, "video_cd")) {
        print_videocd(json_object_get(root, "video_cd"));
    }
    const json_t *items = json_object_get(root, "items");
    for (size_t i = 0; i < json_array_size(items); i++) {
        print_item(json_array_get(items, i));
    }
    if (json_array_size(items) == 0) {
        puts("No STR movie and no XA sound.");
    }
    static const char *const strays[][2] = {
        {"unknown_video", "video sectors are of an unknown kind"},
        {"polygons", "sectors are streams of polygons, and not video"}};
    for (size_t i = 0; i < sizeof strays / sizeof *strays; i++) {
        const json_t *tally = json_object_get(root, strays[i][0]);
        if (tally != NULL) {
            printf("%.0f %s, from sector %.0f\n", number(tally, "sectors"), strays[i][1],
                   number(tally, "first_sector"));
        }
    }
    if (has(root, "check")) {
        print_check(json_object_get(root, "check"));
    }
}
