/* docs/devices.md describes the result. */
#include <stdlib.h>
#include <string.h>

#include "decoder/base/input.h"
#include "decoder/base/text.h"
#include "vectors/report/results.h"

static json_t *text_json(const char *text) {
    char *copy = strdup(text);
    if (copy != NULL) {
        psxfmv_text_make_fit_to_show(copy);
    }
    json_t *value = json_string(copy);
    free(copy);
    return value;
}

/* Takes the value. A list that could not grow becomes NULL. */
static void append(json_t **list, json_t *value) {
    if (json_array_append_new(*list, value) != 0) {
        json_decref(*list);
        *list = NULL;
    }
}

/* A few bytes of a vector can repeat a number a million times, so equal numbers share an object. */
typedef struct {
    json_t *list;
    json_t *recent[256]; /* by their low byte; the list owns them */
} number_list;

static void append_number(number_list *self, json_int_t value) {
    json_t **known = &self->recent[value & 255];
    if (self->list != NULL) {
        const bool is_known = *known != NULL && json_integer_value(*known) == value;
        *known = is_known ? json_incref(*known) : json_integer(value);
        append(&self->list, *known);
    }
}

static json_t *bytes_json(const uint8_t *bytes, size_t count) {
    number_list numbers = {.list = json_array()};
    for (size_t i = 0; i < count; i++) {
        append_number(&numbers, bytes[i]);
    }
    return numbers.list;
}

static json_t *halfwords_json(const int16_t *values, size_t count, bool is_signed) {
    number_list numbers = {.list = json_array()};
    for (size_t i = 0; i < count; i++) {
        append_number(&numbers, is_signed ? values[i] : (uint16_t)values[i]);
    }
    return numbers.list;
}

static json_t *tables_json(void) {
    uint32_t words[PSXFMV_MDEC_UPLOAD_WORDS];
    psxfmv_mdec_upload_words(&psxfmv_mdec_standard_tables, words);
    json_t *list = json_array();
    for (size_t i = 0; i < PSXFMV_MDEC_UPLOAD_WORDS; i++) {
        append(&list, json_integer(words[i]));
    }
    return json_pack("{ss so}", "op", "tables", "words", list);
}

static json_t *picture_json(const vector_block *block) {
    const vector_picture *picture = &block->picture;
    const psxfmv_mdec_tables *tables = &picture->input.tables;
    const psxfmv_pixel_format format = picture->shape.format;
    json_t *step = json_pack(
        "{ss si sb sb sb si si so so so so so}", "op", "picture", "depth",
        depth_number(format.depth), "signed", format.is_signed, "bit15", format.bit15, "dma",
        picture->uses_dma, "width", picture->shape.width, "height", picture->shape.height,
        "luma_quant", bytes_json(tables->luma_quant, 64), "chroma_quant",
        bytes_json(tables->chroma_quant, 64), "scale", halfwords_json(tables->scale, 64, true),
        "codes", halfwords_json((const int16_t *)picture->input.codes, picture->input.count, false),
        "pixels", bytes_json(block->bytes, block->size));
    for (size_t i = 0; i < block->size; i++) {
        if (block->mask[i] != UINT8_MAX) {
            json_object_set_new(step, "mask", bytes_json(block->mask, block->size));
            break;
        }
    }
    return step;
}

static json_t *step_json(const psxfmv_vector *vector, const vector_step *step) {
    const json_int_t address = step->address & PSXFMV_PHYSICAL_MASK;
    const json_int_t value = step->value;
    const json_int_t mask = step->mask;
    const json_int_t count = step->count;
    const json_int_t earliest = step->earliest;
    const vector_block *block = step->block;
    switch (step->kind) {
    case STEP_WRITE:
        return json_pack("{ss sI sI sI si}", "op", "write", "address", address, "value", value,
                         "count", count, "stride", step->stride);
    case STEP_READ:
        return json_pack("{ss sI sI sI sI si}", "op", "read", "address", address, "value", value,
                         "mask", mask, "count", count, "stride", step->stride);
    case STEP_HASH:
        return json_pack("{ss sI sI sI}", "op", "hash", "address", address, "words", count, "value",
                         value);
    case STEP_WAIT:
        return json_pack("{ss sI}", "op", "wait", "cycles", count);
    case STEP_UNTIL:
        return json_pack("{ss sI sI sI sI sI}", "op", "until", "address", address, "value", value,
                         "mask", mask, "earliest", earliest, "latest", count);
    case STEP_DMA:
        return json_pack("{ss si sI si si}", "op", "dma", "channel", step->channel, "address",
                         address, "words", step->block_words, "blocks", step->blocks);
    case STEP_INTERRUPT:
        return json_pack("{ss sI sI sI sb}", "op", "irq", "number", value, "earliest", earliest,
                         "latest", count, "from_mark", !step->is_from_now);
    case STEP_LID:
        return json_pack("{ss ss}", "op", "lid", "move", psxfmv_lid_names[step->value]);
    case STEP_TABLES:
        return tables_json();
    case STEP_PICTURE:
        return picture_json(block);
    case STEP_ADPCM:
        return json_pack("{ss si so so}", "op", "adpcm", "coding", block->coding, "groups",
                         bytes_json(block->bytes, block->sectors * PSXFMV_XA_SECTOR_BYTES),
                         "samples", halfwords_json(block->samples, block->sample_count, true));
    case STEP_SOUND:
        return json_pack(
            "{ss sI sI so}", "op", "sound", "earliest", earliest, "latest", count, "samples",
            halfwords_json(vector->samples + step->value, 2 * (size_t)step->frames, true));
    default:
        return json_pack("{ss}", "op", step->kind == STEP_MARK ? "mark" : "listen");
    }
}

static json_t *disc_json(const psxfmv_vector *vector) {
    const psxfmv_cd_disc *disc = &vector->disc;
    json_t *tracks = json_array();
    json_t *patches = json_array();
    for (const psxfmv_cd_track *track = disc->tracks; track < disc->tracks + disc->track_count;
         track++) {
        append(&tracks, json_pack("{ss si si}", "kind", psxfmv_track_names[track->kind], "start",
                                  track->start, "pregap", track->pregap));
    }
    for (size_t i = 0; i < vector->patch_count; i++) {
        const sector_patch *patch = &vector->patches[i];
        append(&patches, json_pack("[iiiiii]", patch->position, patch->count, patch->stride,
                                   patch->offset, patch->size, patch->byte));
    }
    return json_pack("{so si si ss so}", "tracks", tracks, "lead_out", disc->lead_out, "edge",
                     disc->edge, "region",
                     disc->is_unlicensed ? "unlicensed" : psxfmv_region_names[disc->region],
                     "patches", patches);
}

json_t *psxfmv_vector_json(const psxfmv_vector *vector, const char *path) {
    const psxfmv_cdrom_config *config = &vector->config;
    json_t *needs = json_array();
    json_t *steps = json_array();
    for (unsigned bit = 0; psxfmv_feature_names[bit] != NULL; bit++) {
        if (vector->needs >> bit & 1) {
            append(&needs, json_string(psxfmv_feature_names[bit]));
        }
    }
    for (size_t i = 0; i < vector->count; i++) {
        append(&steps, step_json(vector, &vector->steps[i]));
    }
    return json_pack(
        "{so so ss so ss so s{ss ss so so} so}", "file", text_json(psxfmv_path_name(path)), "name",
        text_json(vector->name), "origin", vector->origin, "source", text_json(vector->source),
        "level", psxfmv_level_names[vector->level], "needs", needs, "initial", "console",
        psxfmv_region_names[config->region], "rounding", psxfmv_rounding_names[config->rounding],
        "jitter", config->has_jitter ? json_integer(config->seed) : json_null(), "disc",
        vector->disc.track_count != 0 ? disc_json(vector) : json_null(), "steps", steps);
}
