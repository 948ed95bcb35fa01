/* `decode` and `sim` against what consoles put out. */
#include <jansson.h>

#include "tests/support/support.h"

static const char *const commands[] = {"decode", "sim"};

/* A VRAM PNG has each halfword as three 5-bit fields, without bit 15. */
static blob vram_rectangle(const char *name, size_t halfwords) {
    const blob vram = read_png(test_data(name), 3, 1024, 512);
    const blob frame = {test_memory(halfwords * 240 * 2), halfwords * 240 * 2};
    for (size_t i = 0; i < halfwords * 240; i++) {
        const uint8_t *rgb = vram.bytes + 3 * (i / halfwords * 1024 + i % halfwords);
        store_le16(frame.bytes + 2 * i,
                   (uint32_t)(rgb[0] >> 3 | rgb[1] >> 3 << 5 | rgb[2] >> 3 << 10));
    }
    return frame;
}

static void check_sunset(const char *depth, blob expected, uint8_t odd_byte_mask) {
    static const struct {
        const char *name;
        size_t frames;
    } inputs[] = {{"captures/ps1-tests/mdec/frame/sunset.mdec", 1},
                  {"captures/sunset.bs", 1},
                  {"captures/sunset.str", 3}};
    for (size_t i = 0; i < 2 * COUNT_OF(inputs); i++) {
        const blob frames = quietly(PSXFMV(commands[i % 2], test_data(inputs[i / 2].name), "--size",
                                           "320x240", "--depth", depth, "-o", "-"));
        cr_assert_eq(frames.size, inputs[i / 2].frames * expected.size);
        for (size_t at = 1; at < frames.size; at += 2) {
            frames.bytes[at] &= odd_byte_mask;
        }
        for (size_t at = 0; at < frames.size; at += expected.size) {
            expect_same(slice(frames, at, expected.size), expected, inputs[i / 2].name);
        }
    }
}

Test(captures, frame_at_24_bits) {
    check_sunset("24", vram_rectangle("captures/ps1-tests/mdec/frame/vram-24bit.png", 480), 0x7F);
}

Test(captures, frame_at_15_bits) {
    check_sunset("15", vram_rectangle("captures/ps1-tests/mdec/frame/vram-15bit.png", 320), 0xFF);
}

/* Appends the bytes of a run of hex digits, with any spaces between them. */
static void append_hex(blob *to, const char *text) {
    for (; *(text += strspn(text, " \r")) != 0; text += 2) {
        const char digits[] = {text[0], text[1], 0};
        to->bytes[to->size++] = (uint8_t)strtoul(digits, NULL, 16);
    }
}

static void check_heart(const char *depth, size_t size) {
    const char *folder = text_of("captures/ps1-tests/mdec/%sbit", depth);
    char *log = (char *)read_file(test_data(text_of("%s/psx.log", folder))).bytes;
    blob expected = {test_memory(64), 0};
    for (const char *line = strtok(log, "\n"); line != NULL; line = strtok(NULL, "\n")) {
        if (line[0] == ' ' && line[4] == ':') {
            append_hex(&expected, line + 5);
        }
    }
    cr_assert_eq(expected.size, size);
    for (size_t i = 0; i < 2; i++) {
        expect_same(quietly(PSXFMV(commands[i], test_data(text_of("%s/heart.mdec", folder)),
                                   "--size", "8x8", "--depth", depth, "-o", "-")),
                    expected, commands[i]);
    }
}

Test(captures, block_at_8_bits) {
    check_heart("8", 64);
}

Test(captures, block_at_4_bits) {
    check_heart("4", 32);
}

typedef struct {
    blob codes;
    blob pixels;
} idct_rows;

/* A DC and one more coefficient, or with position 0 the DC alone. */
static void add_block(idct_rows *rows, long scale, long dc, long position, long level) {
    const long codes[] = {scale << 10 | (dc & 0x3FF),
                          position == 0 ? PSXFMV_MDEC_END_CODE
                                        : (position - 1) << 10 | (level & 0x3FF),
                          PSXFMV_MDEC_END_CODE};
    for (size_t i = 0; i < COUNT_OF(codes); i++, rows->codes.size += 2) {
        store_le16(rows->codes.bytes + rows->codes.size, (uint32_t)codes[i]);
    }
}

static void add_dc_row(idct_rows *rows, long scale, char *line) {
    const long first = strtol(line, &line, 10);
    blob values = {test_memory(32), 0};
    append_hex(&values, line + 1);
    for (size_t i = 0; i < values.size; i++, rows->pixels.size += 64) {
        add_block(rows, scale, first + (long)i, 0, 0);
        memset(rows->pixels.bytes + rows->pixels.size, values.bytes[i], 64);
    }
}

/* Only the model's ports take a custom table. */
static void check_zero_quant_row(const char *hex) {
    blob expected = {test_memory(64), 0};
    append_hex(&expected, hex);
    psxfmv_mdec_tables tables = psxfmv_mdec_standard_tables;
    tables.luma_quant[5] = 0;
    psxfmv_mdec mdec;
    psxfmv_mdec_init(&mdec);
    upload_tables(&mdec, &tables);
    psxfmv_mdec_write_data(&mdec, 0x28000020);
    for (unsigned i = 0; i < 32; i++) {
        psxfmv_mdec_write_data(&mdec, i == 0 ? 0x106407C4 : 0xFE00FE00);
    }
    psxfmv_mdec_run(&mdec, 2000);
    for (size_t at = 0; at < 64; at += 4) {
        cr_assert_eq(psxfmv_mdec_read_data(&mdec), load_le32(expected.bytes + at));
    }
    const uint16_t codes[] = {0x07C4, 0x1064, PSXFMV_MDEC_END_CODE};
    psxfmv_picture picture = {8, 8, {.depth = PSXFMV_DEPTH_8}, test_memory(64)};
    cr_assert(psxfmv_decode_codes(codes, 3, &tables, &picture, &(psxfmv_report){0}));
    expect_same((blob){picture.pixels, 64}, expected, "the direct path");
}

Test(captures, every_row_of_the_idct_log) {
    enum { BLOCKS = 2 * 1024 + 72 + 2, QZERO_BYTES_AT = 29 };
    char *log =
        (char *)read_file(test_data("captures/ps1-console-tests/mdec-idct-SCPH-5000.EXCERPT.txt"))
            .bytes;
    idct_rows rows = {{test_memory(2 * BLOCKS * 6), 0}, {test_memory(2 * BLOCKS * 64), 0}};
    const char *section = "";
    unsigned custom_rows = 0;
    for (char *line = strtok(log, "\n"); line != NULL; line = strtok(NULL, "\n")) {
        if (line[0] != ' ') {
            section = line;
        } else if (section[0] == 'D') {
            add_dc_row(&rows, section[2] - '0', line);
        } else if (section[0] == 'A') {
            const long position = strtol(line, &line, 10);
            const long dc = strtol(line, &line, 10);
            add_block(&rows, 0, dc, position, strtol(line, &line, 10));
            append_hex(&rows.pixels, line);
        } else if (strstr(line, "qt[5]=0") != NULL) {
            check_zero_quant_row(line + QZERO_BYTES_AT);
            custom_rows++;
        } else {
            add_block(&rows, 1, -60, strstr(line, "alone") != NULL ? 0 : 5, 100);
            append_hex(&rows.pixels, line + QZERO_BYTES_AT);
        }
    }
    cr_assert(rows.pixels.size == BLOCKS * 64 && custom_rows == 1);
    const char *input = write_scratch("rows.mdec", rows.codes.bytes, rows.codes.size);
    for (size_t i = 0; i < 2; i++) {
        expect_same(quietly(PSXFMV(commands[i], input, "--size", text_of("8x%d", 8 * BLOCKS),
                                   "--depth", "8", "-o", "-")),
                    rows.pixels, commands[i]);
    }
}

static void expect_cycles(blob report, const char *key, json_int_t console) {
    json_t *root = json_loads((const char *)report.bytes, 0, NULL);
    const json_int_t model = json_integer_value(json_object_get(root, key));
    json_decref(root);
    cr_assert_leq(llabs(model - console), 100, "%s is %lld, and %lld on a console", key, model,
                  console);
}

Test(captures, cycles_of_a_frame) {
    const char *input = test_data("captures/ps1-tests/mdec/frame/sunset.mdec");
    const blob at_24 = quietly(PSXFMV("sim", input, "--json"));
    expect_cycles(at_24, "mdec_cycles", 922080);
    expect_cycles(at_24, "first_output_cycles", 1785);
    const blob at_15 =
        quietly(PSXFMV("sim", input, "--json", "--depth", "15", "--size", "320x240"));
    expect_cycles(at_15, "mdec_cycles", 922080);
    expect_cycles(at_15, "first_output_cycles", 1950);
}

Test(captures, cycles_of_flat_and_dense_blocks) {
    static const uint8_t dense[6 * 320 * 128];
    for (size_t count = 1; count <= 160; count += 53) {
        const char *input = write_scratch("dense.mdec", dense, count * 6 * 128);
        expect_cycles(quietly(PSXFMV("sim", input, "--json")), "mdec_cycles",
                      3072 * (json_int_t)count + 480);
    }
    uint8_t flat[320 * 4];
    for (size_t at = 0; at < sizeof flat; at += 4) {
        store_le32(flat + at, 0xFE000400);
    }
    const char *inputs[] = {write_scratch("flat.mdec", flat, sizeof flat),
                            write_scratch("dense.mdec", dense, 320 * 128)};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        expect_cycles(quietly(PSXFMV("sim", inputs[i], "--json", "--depth", "8")), "mdec_cycles",
                      164320);
    }
}
