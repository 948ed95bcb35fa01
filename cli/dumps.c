/* What `compare` and `import` make of their arguments. */
#include "cli/cli.h"

dump_options dump_options_of(const arguments *args, const psxfmv_item *item, bool is_expected) {
    const bool has_size =
        item != NULL && item->width != 0 && !(item->is_size_guessed && args->width != 0);
    return (dump_options){.shape = {has_size ? item->width : args->width,
                                    has_size ? item->height : args->height, pixel_format_of(args)},
                          .layout = args->layouts[!is_expected],
                          .has_corner = (args->given & WITH(AT)) != 0,
                          .corner = args->corner,
                          .has_offset = (args->given & WITH(OFFSET)) != 0,
                          .offset = args->offset};
}

bool check_frame(const arguments *args, const char *path, uint32_t frames, psxfmv_report *report) {
    return args->frame <= frames || psxfmv_fail(report, "%s: there is no frame %u; the last is %u",
                                                path, args->frame, frames);
}
