/* Two games' pictures are not the size that goes with their sectors, which only the first frame's
 * macroblocks show. Bugriders' padding is half as wide as it says, and Alice in Cyber Land, which
 * says nothing, has 224 lines or 240. */
#include "decoder/stream/catalog.h"
#include "decoder/stream/str.h"

enum { LEAST_HALVED_WIDTH = 512, ALICE_SHORT_HEIGHT = 224 };

bool psxfmv_find_true_size(const psxfmv_media *media, psxfmv_item *movie, psxfmv_report *report) {
    const bool is_alice = strcmp(movie->container, "alice") == 0;
    if (movie->codec == NULL || !(is_alice || (movie->own.container == &psxfmv_container_str &&
                                               movie->width >= LEAST_HALVED_WIDTH))) {
        return true;
    }
    const unsigned width = is_alice ? movie->width : movie->width / 2;
    const unsigned height = is_alice ? ALICE_SHORT_HEIGHT : movie->height;
    psxfmv_frame_reader reader = psxfmv_frame_reader_start(media, movie);
    psxfmv_frame frame = {0};
    psxfmv_codes codes = {0};
    const bool ok = psxfmv_frame_read(&reader, &frame, report);
    frame.width = width;
    frame.height = height;
    frame.is_streamed = false;
    if (ok &&
        psxfmv_frame_unpack(&frame, PSXFMV_DEPTH_24, &codes, &(psxfmv_report){.strict = true})) {
        movie->own.stated_size = str_size(movie->width, movie->height);
        movie->width = width;
        movie->height = height;
    }
    psxfmv_codes_release(&codes);
    psxfmv_frame_release(&frame);
    return ok;
}
