/* Who the drive is, and which discs it takes. Its chips are an SCPH-5501's. */
#include "model/cdrom/units.h"

enum { TEST_VERSION = 0x20, TEST_SWITCHES, TEST_REGION, TEST_SERVO, TEST_SIGNAL, TEST_DECODER };
enum { ID_AUDIO = 0x10, ID_NO_DISC = 0x40, ID_DENIED = 0x80, LID_SWITCH = 0x02 };

static const struct {
    char name[PSXFMV_CD_FIFO_BYTES];
    char company[PSXFMV_CD_FIFO_BYTES];
    char letter;
} regions[] = {
    [PSXFMV_REGION_AMERICA] = {"for U/C", "of America", 'A'},
    [PSXFMV_REGION_EUROPE] = {"for Europe", "(Europe)", 'E'},
    [PSXFMV_REGION_JAPAN] = {"for Japan", "Inc.", 'I'},
};

static void answer_text(psxfmv_cdrom *cd, const char *text) {
    psxfmv_cd_response *response = &cd->loop.outgoing;
    for (response->size = 0; text[response->size] != 0; response->size++) {
        response->bytes[response->size] = (uint8_t)text[response->size];
    }
}

uint8_t psxfmv_cd_test(psxfmv_cdrom *cd, const uint8_t *parameters, unsigned count) {
    if (count != 1) {
        return ERROR_PARAMETER_COUNT;
    }
    switch (parameters[0]) {
    case TEST_VERSION:
        answer_text(cd, cd->is_scph_5903 ? "\x96\x08\x15\xC2" : "\x97\x01\x10\xC2");
        return 0;
    case TEST_SWITCHES:
        cd->loop.outgoing.bytes[0] = cd->drive.lid_is_open ? LID_SWITCH : 0;
        return 0;
    case TEST_REGION:
        answer_text(cd, regions[cd->region].name);
        return 0;
    case TEST_SERVO:
    case TEST_SIGNAL:
        answer_text(cd, "CXD2545Q");
        return 0;
    case TEST_DECODER:
        answer_text(cd, "CXD1815Q");
        return 0;
    default:
        return ERROR_BAD_VALUE;
    }
}

static bool is_licensed(const psxfmv_cdrom *cd) {
    const psxfmv_cd_disc *disc = cd->disc;
    return !disc->is_unlicensed && disc->region == cd->region &&
           disc->tracks[0].kind != PSXFMV_TRACK_AUDIO;
}

bool psxfmv_cd_accepts_disc(const psxfmv_cdrom *cd) {
    return is_licensed(cd) || cd->firmware.unlock_step == UNLOCKED;
}

uint8_t psxfmv_cd_get_id(psxfmv_cdrom *cd) {
    const psxfmv_cd_disc *disc = cd->disc;
    if (cd->drive.lid_is_open || (disc != NULL && !cd->firmware.has_toc)) {
        return ERROR_NOT_READY;
    }
    const uint8_t stat = psxfmv_cd_stat(cd);
    psxfmv_cd_response id = {PSXFMV_CD_INT_ERROR, 8, {stat | STAT_ID_ERROR, ID_NO_DISC}};
    if (disc != NULL) {
        const uint8_t type = disc->tracks[0].kind == PSXFMV_TRACK_MODE_2 ? 0x20 : 0;
        id.bytes[1] = ID_DENIED;
        id.bytes[2] = type;
        for (unsigned i = 0; i < disc->track_count; i++) {
            id.bytes[1] |= disc->tracks[i].kind == PSXFMV_TRACK_AUDIO ? ID_AUDIO : 0;
        }
        if (is_licensed(cd)) {
            const uint8_t letter = (uint8_t)regions[cd->region].letter;
            id = (psxfmv_cd_response){
                PSXFMV_CD_INT_COMPLETE, 8, {stat, 0, type, 0, 'S', 'C', 'E', letter}};
        }
    }
    cd->loop.second = id;
    return 0;
}

/* Seven commands in order, each with its words. Anything else starts again. */
void psxfmv_cd_unlock(psxfmv_cdrom *cd, unsigned step, const uint8_t *text, unsigned length) {
    static const char phrases[][PSXFMV_CD_FIFO_BYTES] = {
        "", "Licensed by", "Sony", "Computer", "Entertainment", "", "", ""};
    const char *wanted = step == 5 ? regions[cd->region].company : phrases[step];
    bool ok = (step == 0 || step == cd->firmware.unlock_step) && step < UNLOCKED &&
              cd->region != PSXFMV_REGION_JAPAN && length < sizeof *phrases && wanted[length] == 0;
    for (unsigned i = 0; ok && i < length; i++) {
        ok = text[i] != 0 && text[i] == (uint8_t)wanted[i];
    }
    cd->firmware.unlock_step = (uint8_t)(ok ? step + 1 : 0);
}
