/* Every submode under every mode that does not change the speed, against psx-spx's rules. */
#include "tests/support/host.h"

/* Each case is followed by two plain sectors, which is as long as its sound lasts. */
static bool fill(uint32_t position, uint8_t *sector) {
    const uint32_t number = (position - 150) / 3;
    const uint8_t subheader[] = {1, (uint8_t)(number / 256), (uint8_t)number, 0x11};
    if (position % 3 == 0) {
        memcpy(sector + 16, subheader, sizeof subheader);
    }
    return true;
}

Test(cd_routing, every_mode_and_submode) {
    static host self;
    for (unsigned mode = 0x20; mode < 0x80; mode++) {
        if ((mode & 0x30) != 0x20) {
            continue;
        }
        host_start(&self, (int)mode);
        self.fill = fill;
        COMMAND(&self, PSXFMV_CD_SETMODE, (uint8_t)mode);
        COMMAND(&self, PSXFMV_CD_SETFILTER, 1, 0);
        COMMAND(&self, PSXFMV_CD_READ_S);
        for (unsigned number = 0; number < 512; number++) {
            const bool is_sound = (number & 0x44) == 0x44;
            const bool filters = (mode & PSXFMV_CD_MODE_FILTER) != 0;
            const bool should_play =
                is_sound && (mode & PSXFMV_CD_MODE_XA) && (!filters || number < 256);
            uint32_t position = 0;
            psxfmv_cd_read_time(host_expect(&self, PSXFMV_CD_INT_DATA).data, &position);
            const bool was_delivered = position == 150 + 3 * number;
            if (was_delivered) {
                host_expect(&self, PSXFMV_CD_INT_DATA);
            }
            const bool plays = (psxfmv_cdrom_status(&self.cd) & PSXFMV_CD_ADPCM_BUSY) != 0;
            host_expect(&self, PSXFMV_CD_INT_DATA);
            if (plays != should_play || was_delivered != !(should_play || (is_sound && filters))) {
                cr_assert_fail("mode %02x, submode %02x, channel %u", mode, number % 256,
                               number / 256);
            }
        }
    }
}

static bool damage_q(void *context, uint32_t position, uint8_t q[PSXFMV_CD_Q_BYTES]) {
    (void)context;
    q[3] = 0x77;
    return position != 1001;
}

Test(cd_routing, the_discs_own_subcode_is_used_unless_its_checksum_is_bad) {
    static host self;
    host_start(&self, NOMINAL);
    self.disc.read_q = damage_q;
    host_setloc(&self, 1000);
    COMMAND(&self, PSXFMV_CD_SEEK_P);
    host_expect(&self, PSXFMV_CD_INT_COMPLETE);
    host_wait(&self, SECTOR);
    const answer place = COMMAND(&self, PSXFMV_CD_GETLOC_P);
    cr_assert_eq(self.cd.drive.head, 1001);
    cr_assert(place.bytes[2] == 0x77 && place.bytes[6] == 0x13 && place.bytes[7] == 0x25);
}
