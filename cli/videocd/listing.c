/* A Video CD's tables, as text. */
#include "cli/cli.h"
#include "cli/fields.h"

static void print_info(const json_t *disc) {
    printf("%s, disc %.0f of %.0f", text(disc, "kind"), number(disc, "volume"),
           number(disc, "volumes"));
    if (*text(disc, "album") != 0) {
        printf(" of the album %s", text(disc, "album"));
    }
    if (number(disc, "restriction") != 0) {
        printf(", restricted in category %.0f", number(disc, "restriction"));
    }
    printf("%s", is_set(disc, "captions") ? ", with captions" : "");
    const json_t *track = NULL;
    for (size_t i = 0; (track = element(disc, "pal_tracks", i)) != NULL; i++) {
        printf("%s%.0f", i == 0 ? "; PAL on track " : ", ", json_number_value(track));
    }
    putchar('\n');
}

static void print_sector(const json_t *record) {
    if (json_is_null(json_object_get(record, "sector"))) {
        printf("a bad address");
    } else {
        printf("sector %.0f", number(record, "sector"));
    }
}

static void print_content(const json_t *content) {
    printf("video %s, audio %.0f, overlays %.0f", text(content, "video"), number(content, "audio"),
           number(content, "overlays"));
}

static void print_records(const json_t *disc) {
    const json_t *record = NULL;
    for (size_t i = 0; (record = element(disc, "tracks", i)) != NULL; i++) {
        printf("     track %2.0f  %.2f s; ", number(record, "track"), number(record, "seconds"));
        print_content(record);
        putchar('\n');
    }
    for (size_t i = 0; (record = element(disc, "entries", i)) != NULL; i++) {
        printf("     entry %2zu  track %.0f, ", i + 1, number(record, "track"));
        print_sector(record);
        putchar('\n');
    }
    for (size_t i = 0; (record = element(disc, "segments", i)) != NULL; i++) {
        const json_t *stated = json_object_get(record, "spicontx");
        printf("   segment %2zu  ", i + 1);
        print_sector(record);
        printf("%s; ", is_set(record, "continues") ? ", continued" : "");
        print_content(record);
        if (stated != NULL) {
            printf("; by SPICONTX, audio %.0f, overlays %.0f", number(stated, "audio"),
                   number(stated, "overlays"));
        }
        putchar('\n');
    }
}

static void print_scan_points(const json_t *points, const char *name) {
    if (points != NULL) {
        printf("%s has %zu scan points, %.1f s apart\n", name,
               json_array_size(json_object_get(points, "sectors")), number(points, "interval"));
    }
}

static void print_timing(const json_t *list) {
    if (number(list, "play_time") != 0) {
        printf(" for %.2f s", number(list, "play_time"));
    }
    if (has(list, "plays") && number(list, "plays") == 0) {
        printf(" for ever");
    } else if (number(list, "plays") > 1) {
        printf(" %.0f times", number(list, "plays"));
    }
    if (number(list, "wait") < 0) {
        printf("; waits for a key");
    } else if (number(list, "wait") > 0) {
        printf("; waits %.0f s", number(list, "wait"));
    }
    if (number(list, "next_disc") != 0) {
        printf("; asks for disc %.0f", number(list, "next_disc"));
    }
}

static void print_list(const json_t *list) {
    printf("  @%-5.0f %s list", number(list, "offset"), text(list, "type"));
    if (has(list, "id")) {
        printf(" %.0f%s", number(list, "id"), is_set(list, "rejected") ? " (rejected)" : "");
    }
    const json_t *part = NULL;
    for (size_t i = 0; (part = element(list, "items", i)) != NULL; i++) {
        printf("%s%s", i == 0 ? ": plays " : ", ", json_string_value(part));
    }
    print_timing(list);
    for (size_t i = 0; (part = element(list, "links", i)) != NULL; i++) {
        printf("%s%s: ", i == 0 ? "\n         " : ", ", text(part, "key"));
        if (has(part, "offset")) {
            printf("@%.0f", number(part, "offset"));
        } else {
            printf("by the entry");
        }
    }
    putchar('\n');
}

static void print_control(const json_t *control, const char *name) {
    if (control == NULL) {
        return;
    }
    printf("%s has %.0f bytes of playback control\n", name, number(control, "size"));
    const json_t *part = NULL;
    for (size_t i = 0; (part = element(control, "lists", i)) != NULL; i++) {
        print_list(part);
    }
    for (size_t i = 0; (part = element(control, "faults", i)) != NULL; i++) {
        printf("  %s: %s\n", text(part, "type"), text(part, "message"));
    }
}

void print_videocd(const json_t *videocd) {
    print_info(videocd);
    print_records(videocd);
    print_scan_points(json_object_get(videocd, "search"), "SEARCH");
    print_scan_points(json_object_get(videocd, "scan_data"), "SCANDATA");
    print_control(json_object_get(videocd, "playback_control"), "PSD");
    print_control(json_object_get(videocd, "extended_playback_control"), "PSD_X");
}
