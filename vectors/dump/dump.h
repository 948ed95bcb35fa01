/* Pictures and sound as consoles and emulators dump them. docs/diagnosis.md has the layouts. */
#ifndef PSXFMV_VECTORS_DUMP_DUMP_H
#define PSXFMV_VECTORS_DUMP_DUMP_H

#include <psxfmv/frame.h>

#include "decoder/base/input.h"
#include "vectors/diagnosis/comparison.h"

typedef enum {
    LAYOUT_GUESS,
    LAYOUT_ROWS,
    LAYOUT_MACROBLOCKS,
    LAYOUT_BLOCKS,
    LAYOUT_VRAM
} dump_layout;

typedef struct {
    picture_shape shape; /* a PNG that is no VRAM may supply the size */
    dump_layout layout;
    bool has_corner;
    place corner; /* in VRAM's halfwords, or a PNG's pixels */
    bool has_offset;
    uint32_t offset; /* of the first frame in a file of bytes */
} dump_options;

/* All zeros is a closed dump. */
typedef struct {
    dump_options options; /* with nothing left to guess */
    input_file file;
    uint32_t frames;
    uint16_t mask; /* the bits of each halfword that it holds */
    uint8_t *rows; /* a PNG's pixels or halfwords, or room for one frame */
    size_t row_bytes;
    bool is_png;
    place png_size;
} picture_dump;

/* picture.c. Close it whether or not it opens. A frame comes in the order of blocks.h. */
bool psxfmv_dump_open(picture_dump *self, const char *path, dump_options options,
                      psxfmv_report *report);
bool psxfmv_dump_read(const picture_dump *self, uint32_t frame, uint8_t *bytes,
                      psxfmv_report *report);
void psxfmv_dump_close(picture_dump *self);

/* png.c. Allocates 24-bit pixels. */
bool psxfmv_is_png(const input_file *file);
bool psxfmv_png_read(const input_file *file, psxfmv_picture *picture, psxfmv_report *report);

/* Start from zeros, and free `samples`. */
typedef struct {
    int16_t *samples;
    size_t count;
    size_t capacity;
    unsigned rate; /* both are 0 for bare samples */
    unsigned channels;
} sound_dump;

/* sound.c. A 16-bit WAV file, or bare samples. */
bool psxfmv_is_wav(const input_file *file);
bool psxfmv_sound_read(const input_file *file, sound_dump *sound, psxfmv_report *report);

/* input.c: what went into the chip. The codes of a reader's next frame; `input` borrows them. */
bool psxfmv_next_input(psxfmv_frame_reader *reader, picture_shape shape, psxfmv_codes *codes,
                       picture_input *input, psxfmv_report *report);

/* The console's pixels for them, in the order of blocks.h. */
bool psxfmv_decode_input(const picture_input *input, picture_shape shape, uint8_t *bytes,
                         psxfmv_report *report);

/* The ADPCM of a sound's sectors, for the caller to free. */
uint8_t *psxfmv_sound_sectors(const psxfmv_media *media, const psxfmv_item *item,
                              psxfmv_report *report);

#endif
