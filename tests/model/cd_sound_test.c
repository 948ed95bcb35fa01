/* The cd-xa log, on a disc like its own. */
#include <stdio.h>

#include "tests/support/host.h"

enum { FILTER_AT = 1150, SLOW_AT = 2150, FAST_AT = 3150, MOST_FRAMES = 2 * 44100 };

static host self;
static int16_t heard[MOST_FRAMES];
static size_t heard_count;

static void listen(void *context, const int16_t *frames, size_t count) {
    (void)context;
    for (size_t i = 0; i < count && heard_count < MOST_FRAMES; i++) {
        heard[heard_count++] = frames[2 * i];
    }
}

static bool fill(uint32_t position, uint8_t *sector) {
    const bool is_impulse = position == SLOW_AT || position == FAST_AT;
    const bool is_sound = is_impulse || (position - FILTER_AT < 40 && position % 2 == 0);
    const uint8_t subheader[] = {1, 0, is_sound ? 0x64 : 0x08, position == SLOW_AT ? 4 : 0};
    uint8_t *payload = sector + 24;
    memcpy(sector + 16, subheader, sizeof subheader);
    *payload = is_sound ? 'A' : 'D';
    for (size_t group = 0; is_impulse && group < 18; group++) {
        memset(payload + 128 * group, 0x08, 16);
        memset(payload + 128 * group + 16, 0x11, 112);
    }
    /* The first unit of the tenth group is 28,672, and then zeros. */
    for (size_t word = 0; is_impulse && word < 28; word++) {
        payload[9 * 128 + 4] = 0;
        payload[9 * 128 + 16 + 4 * word] = word == 0 ? 0x17 : 0x10;
    }
    return true;
}

static void start_reading(int seed, uint8_t mode, uint32_t position) {
    host_start(&self, seed);
    self.fill = fill;
    heard_count = 0;
    psxfmv_cdrom_set_listener(&self.cd, listen, NULL);
    COMMAND(&self, PSXFMV_CD_SETMODE, mode);
    COMMAND(&self, PSXFMV_CD_SETFILTER, 1, 0);
    host_setloc(&self, position);
    COMMAND(&self, PSXFMV_CD_READ_N);
}

static char *read_log(void) {
    return (char *)read_file(test_data("captures/ps1-console-tests/cd-xa-SCPH-5501.txt")).bytes;
}

static long number_after(char **at, const char *words) {
    char *found = strstr(*at, words);
    cr_assert_not_null(found, "the log has no \"%s\"", words);
    return strtol(found + strlen(words), at, 10);
}

/* The log's "?" is a marker that its program read too soon. */
Test(cd_sound, the_three_filter_rows) {
    char *at = read_log();
    static const uint8_t modes[] = {0x00, 0x08, 0x48};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        const long count = number_after(&at, text_of("Setmode %02Xh:", modes[i]));
        const char *logged = strchr(at, ':') + 2;
        start_reading(NOMINAL, modes[i], FILTER_AT);
        cr_assert_gt(count, 15);
        for (long n = 0; n < count; n++) {
            const uint8_t marker = host_expect(&self, PSXFMV_CD_INT_DATA).data[0];
            cr_assert(marker == logged[n] || (n == 0 && *logged == '?'), "mode %02x, sector %ld",
                      modes[i], n);
        }
    }
}

Test(cd_sound, both_impulses_are_exact) {
    char *at = read_log();
    for (unsigned row = 0; row < 4; row++) {
        const long rate = number_after(&at, "IMPULSE at ");
        const long first = number_after(&at, "first sample ");
        const long peak_time = number_after(&at, " at ");
        start_reading(NOMINAL, 0x48, rate == 18 ? SLOW_AT : FAST_AT);
        host_wait(&self, SECOND);
        size_t peak = 0;
        size_t start = heard_count;
        for (size_t i = heard_count; i-- > 0;) {
            peak = heard[i] > heard[peak] ? i : peak;
            start = heard[i] != 0 ? i : start;
        }
        cr_assert_eq((long)(peak - start), (peak_time - first) / PSXFMV_CD_FRAME_CYCLES);
        at = strstr(at, "+24):") + 5;
        for (size_t i = peak - 24; i <= peak + 24; i++) {
            cr_assert_eq(heard[i], strtol(at, &at, 10), "row %u, %zu from the peak", row, i - peak);
        }
    }
}

static uint64_t wait_for_adpcm(bool is_busy) {
    for (const uint64_t start = self.now;
         ((psxfmv_cdrom_status(&self.cd) & PSXFMV_CD_ADPCM_BUSY) != 0) != is_busy;) {
        host_wait(&self, psxfmv_cdrom_next_event(&self.cd));
        if (self.now - start > SECOND) {
            cr_assert_fail("ADPBUSY stayed %s", is_busy ? "clear" : "set");
        }
    }
    return self.now;
}

/* The figures are from cd-adpbusy, and the log above. */
Test(cd_sound, adpbusy_lasts_as_long_as_the_sound) {
    static const uint32_t rows[][2] = {
        {FAST_AT, 3612672}, {SLOW_AT, 7225344}, {FILTER_AT, 18063360}};
    for (int seed = 0; seed < 30; seed++) {
        start_reading(seed, 0x48, rows[seed % 3][0]);
        const uint64_t rise = wait_for_adpcm(true);
        const uint32_t lead = host_expect(&self, PSXFMV_CD_INT_DATA).cycles;
        cr_assert(lead > 95000 && lead < 140000, "it rose %u before the next sector", lead);
        cr_assert_eq(wait_for_adpcm(false) - rise, rows[seed % 3][1]);
    }
}

Test(cd_sound, the_three_roundings_as_worked_by_hand) {
    /* Filter 2 on one sample of 7: the weights are 115 and -52. */
    static const int16_t responses[3][5] = {
        {7, 13, 18, 22, 25}, {7, 12, 15, 16, 15}, {7, 12, 16, 20, 22}};
    const uint8_t sector[PSXFMV_XA_SECTOR_BYTES] = {[4] = 0x2C, [16] = 7};
    for (unsigned rounding = 0; rounding < 3; rounding++) {
        psxfmv_xa_decoder decoder = {.rounding = (psxfmv_xa_rounding)rounding};
        int16_t samples[PSXFMV_XA_MAX_SAMPLES];
        psxfmv_xa_decode(&decoder, (psxfmv_xa_format){37800, 1, 4}, sector, samples);
        cr_assert_arr_eq(samples, responses[rounding], sizeof *responses, "rounding %u", rounding);
    }
}
