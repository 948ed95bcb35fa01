/* A vector for each filter, shift and coding of XA-ADPCM. */
#include <string.h>

#include "model/cdrom/adpcm.h"
#include "vectors/generate/generate.h"

#define SPEC "the rule is documented: psx-spx, CDROM XA Audio ADPCM Compression"
#define ROUNDING SPEC "; no capture settles the rounding"

typedef struct {
    uint8_t coding;
    int32_t filters[2]; /* the least and the most */
    int32_t shifts[2];
    bool has_bad_copies;
    bool spans_sectors;
} recipe;

/* The copies of the parameters lie on either side of them. */
static void make_group(draft *self, recipe how, unsigned number, uint8_t *group) {
    const unsigned units = how.coding & CODING_8_BIT ? 4 : 8;
    const int32_t shifts = how.shifts[1] - how.shifts[0] + 1;
    for (unsigned unit = 0; unit < 8; unit++) {
        const int32_t shift = how.shifts[0] + (int32_t)(number * units + unit) % shifts;
        const int32_t parameters = pick(self, how.filters[0], how.filters[1]) << 4 | shift;
        const uint8_t byte =
            unit < units ? (uint8_t)parameters : group[XA_PARAMETERS_AT + unit - units];
        group[XA_PARAMETERS_AT + unit] = byte;
        group[unit + unit / 4 * 8] = how.has_bad_copies ? byte ^ 1 : byte;
    }
    for (size_t at = XA_WORDS_AT; at < XA_GROUP_BYTES; at++) {
        group[at] = (uint8_t)pick(self, 0, 255);
    }
}

/* Only the first groups are filled and compared, or else those on both sides of a sector's end. */
static void generate(const char *file, const char *name, const char *evidence, recipe how) {
    const psxfmv_xa_format format = xa_format_of(how.coding);
    const size_t each = psxfmv_xa_sector_samples(format);
    const unsigned needed = (unsigned)(how.shifts[1] - how.shifts[0]) * format.bits / 32 + 1;
    const unsigned first = how.spans_sectors ? XA_GROUPS - 1 : 0;
    const unsigned end = how.spans_sectors ? XA_GROUPS + 1 : needed;
    uint8_t sectors[2 * PSXFMV_XA_SECTOR_BYTES] = {0};
    draft self;
    draft_open(&self, file, name, evidence);
    for (unsigned group = first; group < end; group++) {
        make_group(&self, how, group, sectors + group * XA_GROUP_BYTES);
    }
    psxfmv_xa_decoder decoder = {0};
    int16_t samples[2 * PSXFMV_XA_MAX_SAMPLES];
    int32_t widened[2 * PSXFMV_XA_MAX_SAMPLES];
    psxfmv_xa_decode(&decoder, format, sectors, samples);
    psxfmv_xa_decode(&decoder, format, sectors + PSXFMV_XA_SECTOR_BYTES, samples + each);
    for (size_t i = 0; i < 2 * each; i++) {
        widened[i] = samples[i];
    }
    psxfmv_writer_put(&self.writer, "\nadpcm %02x%s\n", how.coding, how.spans_sectors ? " 2" : "");
    psxfmv_writer_bytes(&self.writer, "groups", sectors, end * XA_GROUP_BYTES, 16);
    psxfmv_writer_list(&self.writer, "samples", 0, widened, end * each / XA_GROUPS);
    draft_save(&self);
}

void generate_adpcm(void) {
    char file[48];
    char name[64];
    for (int32_t filter = 0; filter < XA_FILTERS; filter++) {
        snprintf(file, sizeof file, "xa-adpcm/filter-%d", filter);
        snprintf(name, sizeof name, "the weights of filter %d", filter);
        generate(file, name,
                 filter == 0 ? "the rule is captured: ps1-console-tests, cd-xa" : ROUNDING,
                 (recipe){.filters = {filter, filter}, .shifts = {5, 8}});
    }
    for (unsigned bits = 0; bits < 8; bits++) {
        const uint8_t coding = (uint8_t)((bits & 1) | (bits & 2) << 1 | (bits & 4) << 2);
        const psxfmv_xa_format format = xa_format_of(coding);
        snprintf(file, sizeof file, "xa-adpcm/coding-%02x", coding);
        snprintf(name, sizeof name, "%u-bit %s at %u Hz", format.bits,
                 format.channels == 2 ? "stereo" : "mono", format.rate);
        generate(file, name, SPEC, (recipe){.coding = coding, .shifts = {5, 8}});
    }
    generate("xa-adpcm/shifts-4-bit", "shifts 0 to 12", SPEC, (recipe){.shifts = {0, 12}});
    generate("xa-adpcm/shifts-8-bit", "shifts 0 to 8", SPEC,
             (recipe){.coding = CODING_8_BIT, .shifts = {0, 8}});
    generate("xa-adpcm/reserved-shifts", "shifts 13 to 15 act as 9", SPEC,
             (recipe){.shifts = {13, 15}});
    generate("xa-adpcm/clamp", "samples and their history clamp", ROUNDING,
             (recipe){.filters = {2, 3}});
    generate("xa-adpcm/copies", "the copies of the parameters are not read",
             "the rule is inferred from psx-spx, CDROM XA Audio ADPCM Compression",
             (recipe){.shifts = {5, 8}, .has_bad_copies = true});
    generate("xa-adpcm/stereo-history", "each side has its own history", ROUNDING,
             (recipe){.coding = CODING_STEREO, .filters = {1, 3}, .shifts = {5, 8}});
    generate(
        "xa-adpcm/across-sectors", "the history runs on into the next sector", ROUNDING,
        (recipe){
            .coding = CODING_8_BIT, .filters = {1, 3}, .shifts = {5, 8}, .spans_sectors = true});
}
