/* Playback control, for Graphviz. Its labels are numbers and our own words, so need no escaping. */
#include <string.h>

#include "cli/cli.h"
#include "cli/fields.h"

static void draw_list(const json_t *list, const char *name, FILE *stream) {
    const double offset = number(list, "offset");
    const char *type = text(list, "type");
    const char *plain_shape = strcmp(type, "end") == 0 ? "octagon" : "box";
    fprintf(stream, "    %s_%.0f [shape=%s, label=\"@%.0f %s list", name, offset,
            strcmp(type, "selection") == 0 ? "ellipse" : plain_shape, offset, type);
    if (has(list, "id")) {
        fprintf(stream, " %.0f", number(list, "id"));
    }
    const json_t *part = NULL;
    for (size_t i = 0; (part = element(list, "items", i)) != NULL; i++) {
        fprintf(stream, "\\n%s", json_string_value(part));
    }
    fputs("\"];\n", stream);
    for (size_t i = 0; (part = element(list, "links", i)) != NULL; i++) {
        if (has(part, "offset")) {
            fprintf(stream, "    %s_%.0f -> %s_%.0f [label=\"%s\"];\n", name, offset, name,
                    number(part, "offset"), text(part, "key"));
        }
    }
}

static void mark_fault(const json_t *fault, const char *name, FILE *stream) {
    const char *type = text(fault, "type");
    if (strstr(type, "dangling") != NULL) {
        fprintf(stream, "    %s_%.0f [color=red, style=dashed, label=\"@%.0f no list\"];\n", name,
                number(fault, "value"), number(fault, "value"));
    } else {
        fprintf(stream, "    %s_%.0f [color=%s, xlabel=\"%s\"];\n", name, number(fault, "place"),
                strcmp(type, "loop") == 0 ? "orange" : "red", type);
    }
}

static void draw_control(const json_t *control, const char *name, FILE *stream) {
    if (control == NULL) {
        return;
    }
    fprintf(stream, "  subgraph cluster_%s {\n    label=%s;\n", name, name);
    const json_t *part = NULL;
    for (size_t i = 0; (part = element(control, "lists", i)) != NULL; i++) {
        draw_list(part, name, stream);
    }
    for (size_t i = 0; (part = element(control, "faults", i)) != NULL; i++) {
        mark_fault(part, name, stream);
    }
    fputs("  }\n", stream);
}

void draw_playback_control(const json_t *videocd, FILE *stream) {
    fputs("digraph playback_control {\n", stream);
    draw_control(json_object_get(videocd, "playback_control"), "PSD", stream);
    draw_control(json_object_get(videocd, "extended_playback_control"), "PSD_X", stream);
    fputs("}\n", stream);
}
