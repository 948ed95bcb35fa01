/* Lays runs of stored sectors and gaps end to end, as they were on the disc. */
#include <inttypes.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/disc/image.h"

/* Tracks may share their bytes, which would let a small file take hours to scan. */
enum { LATEST_TRACK = 2 * PSXFMV_CD_POSITIONS };

static psxfmv_track *last_track(psxfmv_disc *disc) {
    return &disc->tracks[disc->track_count - 1];
}

bool psxfmv_image_begin_track(psxfmv_disc *disc, psxfmv_track_kind kind, psxfmv_report *report) {
    if (disc->track_count == PSXFMV_CD_MOST_TRACKS) {
        return psxfmv_fail(report, "%s: over the limit of %d tracks", disc->path,
                           PSXFMV_CD_MOST_TRACKS);
    }
    if (disc->sector_count > LATEST_TRACK) {
        return psxfmv_fail(report, "%s: track %u starts after the limit of 200 minutes", disc->path,
                           disc->track_count + 1);
    }
    disc->tracks[disc->track_count++] = (psxfmv_track){kind, disc->sector_count, 0, 0};
    return true;
}

void psxfmv_image_start_track(psxfmv_disc *disc) {
    psxfmv_track *track = last_track(disc);
    if (disc->track_count == 1) {
        disc->sector_count = 0;
        disc->extent_count = 0;
    }
    track->pregap = disc->sector_count - track->first_sector;
    track->first_sector = disc->sector_count;
}

static bool add_extent(psxfmv_disc *disc, stored_run run, psxfmv_report *report) {
    if (run.sectors == 0) {
        return true;
    }
    if (run.sectors > INT32_MAX - disc->sector_count) {
        return psxfmv_fail(report, "%s: over the limit of 2^31 sectors", disc->path);
    }
    extent *extents = psxfmv_reserve(disc->extents, &disc->extent_capacity, disc->extent_count + 1,
                                     sizeof *extents, report);
    if (extents == NULL) {
        return false;
    }
    extents[disc->extent_count++] = (extent){run, disc->sector_count, last_track(disc)->kind};
    disc->extents = extents;
    disc->sector_count += run.sectors;
    return true;
}

bool psxfmv_image_append_gap(psxfmv_disc *disc, uint32_t sectors, psxfmv_report *report) {
    if (sectors != 0 && (uint64_t)disc->sector_count + sectors > PSXFMV_CD_POSITIONS) {
        return psxfmv_fail(report, "%s: track %u: a gap of %u sectors ends after 100 minutes",
                           disc->path, disc->track_count, sectors);
    }
    return add_extent(disc, (stored_run){.sectors = sectors, .size = SECTOR_RAW}, report);
}

static bool settle_size(stored_run *run, psxfmv_track_kind kind) {
    static const unsigned sizes[] = {SECTOR_RAW, SECTOR_MODE_2, SECTOR_FORM_2, SECTOR_DATA};
    for (size_t i = 0; run->size == 0 && i < COUNT_OF(sizes); i++) {
        const unsigned rest = run->stride - sizes[i];
        if (rest == 0 || rest == SUBCHANNEL_BYTES || rest == SHORT_SUBCHANNEL_BYTES) {
            run->size = sizes[i];
            run->subchannel = rest;
        }
    }
    return kind == PSXFMV_TRACK_AUDIO ? run->size == SECTOR_RAW : run->size != 0;
}

static uint64_t bytes_left(const stored_run *run) {
    return run->offset < run->from->size ? run->from->size - run->offset : 0;
}

static bool warn_of_cut(const psxfmv_disc *disc, const stored_run *run, psxfmv_report *report) {
    const bool is_known = run->from->is_cut;
    run->from->is_cut = true;
    return is_known ||
           psxfmv_warn(
               report, "%s: sector %u: the file ends there, at byte %" PRIu64 " in track %u",
               run->from->file.path, disc->sector_count, run->from->file.size, disc->track_count);
}

bool psxfmv_image_append(psxfmv_disc *disc, stored_run run, psxfmv_report *report) {
    run.is_big_endian &= last_track(disc)->kind == PSXFMV_TRACK_AUDIO;
    if (!settle_size(&run, last_track(disc)->kind)) {
        return psxfmv_fail(report, "%s: track %u: its sectors cannot be of %u bytes", disc->path,
                           disc->track_count, run.stride);
    }
    const uint32_t wanted = run.sectors;
    run.sectors = (uint32_t)min_u64(wanted, bytes_left(&run) / run.stride);
    return add_extent(disc, run, report) &&
           (run.sectors == wanted || warn_of_cut(disc, &run, report));
}

bool psxfmv_image_append_rest(psxfmv_disc *disc, stored_run run, psxfmv_report *report) {
    const unsigned extra = (unsigned)(bytes_left(&run) % run.stride);
    run.sectors = (uint32_t)min_u64(bytes_left(&run) / run.stride, UINT32_MAX);
    if (!psxfmv_image_append(disc, run, report)) {
        return false;
    }
    if (extra == 0 || run.from->is_cut || disc->sector_count == 0) {
        return true;
    }
    run.from->is_cut = true;
    return psxfmv_warn(report, "%s: sector %u: the file ends after %u of its %u bytes",
                       run.from->file.path, disc->sector_count, extra, run.stride);
}

bool psxfmv_image_add_track(psxfmv_disc *disc, track_plan plan, psxfmv_report *report) {
    stored_run pregap = plan.run;
    stored_run body = plan.run;
    pregap.sectors = min_u32(plan.stored_pregap, body.sectors);
    body.sectors -= pregap.sectors;
    body.offset += (uint64_t)pregap.sectors * body.stride;
    const uint64_t soonest = (uint64_t)disc->sector_count + plan.blank_pregap + pregap.sectors;
    const bool follows_gap = disc->track_count != 0 && !body.from->is_cut;
    const uint32_t gap = plan.first_sector > soonest ? plan.first_sector - (uint32_t)soonest : 0;
    if (!psxfmv_image_begin_track(disc, plan.kind, report) ||
        (follows_gap && !(psxfmv_image_append_gap(disc, gap, report) &&
                          psxfmv_image_append_gap(disc, plan.blank_pregap, report) &&
                          psxfmv_image_append(disc, pregap, report)))) {
        return false;
    }
    psxfmv_image_start_track(disc);
    return psxfmv_image_append(disc, body, report);
}

/* Sheets get the mode wrong, and a bare file has none, so the sectors have the last word. */
static bool settle_mode(psxfmv_disc *disc, psxfmv_track *track, psxfmv_report *report) {
    const uint32_t end = track->first_sector + track->sectors;
    for (size_t i = 0; i < disc->extent_count && track->kind != PSXFMV_TRACK_AUDIO; i++) {
        extent *part = &disc->extents[i];
        if (part->first_sector == track->first_sector && part->run.from != NULL) {
            uint8_t start[RAW_BODY_AT];
            psxfmv_image_turn_to(disc, part->run.from);
            if (!psxfmv_source_read(part->run.from, part->run.offset, start, sizeof start,
                                    report)) {
                return false;
            }
            if (part->run.size == SECTOR_RAW && memcmp(start, psxfmv_sector_sync, 12) == 0) {
                track->kind = start[RAW_MODE_AT] == 1 ? PSXFMV_TRACK_MODE_1 : PSXFMV_TRACK_MODE_2;
            } else if (part->run.size == SECTOR_MODE_2) {
                track->kind = PSXFMV_TRACK_MODE_2;
            }
        }
        if (part->first_sector >= track->first_sector && part->first_sector < end) {
            part->kind = track->kind;
        }
    }
    return true;
}

bool psxfmv_image_finish(psxfmv_disc *disc, psxfmv_report *report) {
    /* The tracks that a cut has left empty. */
    while (disc->track_count != 0 && last_track(disc)->first_sector >= disc->sector_count) {
        disc->sector_count = last_track(disc)->first_sector - last_track(disc)->pregap;
        disc->track_count--;
    }
    if (disc->track_count == 0) {
        return psxfmv_fail(report, "%s: the file ends within its first sector", disc->path);
    }
    uint32_t end = disc->sector_count;
    for (psxfmv_track *track = last_track(disc) + 1; track != disc->tracks;) {
        track--;
        track->sectors = end - track->first_sector;
        end = track->first_sector - track->pregap;
        if (!settle_mode(disc, track, report)) {
            return false;
        }
    }
    return true;
}
