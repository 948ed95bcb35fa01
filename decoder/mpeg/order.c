/* A B picture is stored after both that it is predicted from, and shown between them. Numbers come
 * from the headers and not from counting, so that a lost picture leaves a gap. */
#include "decoder/mpeg/video.h"

/* More than any group has. A longer loss must be borne out by the sectors that it took. */
enum { LONGEST_STEP = 64, MOST_PICTURES_A_SECTOR = 4, REFERENCE_BITS = 10 };

/* Time codes are often wrong where a stream was edited, so they are asked only after damage. */
static int64_t start_of_group(const picture_order *self, const mpeg_picture *picture) {
    if (self->end == 0) {
        return picture->is_closed ? 0 : -(int64_t)picture->reference;
    }
    const int64_t by_time = self->group_start + picture->time_code - self->time_code;
    const int64_t most = self->end + LONGEST_STEP +
                         (int64_t)MOST_PICTURES_A_SECTOR * (picture->sector - self->sector);
    return self->is_disturbed && !self->repeats_fields && by_time > self->end && by_time <= most
               ? by_time
               : self->end;
}

static void place_anchor(picture_order *self, mpeg_picture *picture, int step) {
    const bool opens = picture->opens_group || self->end == 0;
    int64_t start = self->end;
    int64_t number = start + step - 1;
    if (opens) {
        start = start_of_group(self, picture);
        number = start + picture->reference;
        start = start < 0 ? 0 : start;
    } else if (step <= 0) {
        /* Its group's header was lost. */
        self->is_disturbed = true;
        number = start + picture->reference;
    }
    number = number - start < LONGEST_STEP ? number : start;
    if (opens) {
        self->group_number = (uint32_t)start;
        self->group_start = number - picture->reference;
        self->time_code = picture->time_code;
        self->sector = picture->sector;
        self->is_disturbed = false;
    }
    self->next_b = self->end;
    self->end = (uint32_t)number + 1;
    self->reference = picture->reference;
    picture->number = (uint32_t)number;
}

bool psxfmv_order_place(picture_order *self, mpeg_picture *picture) {
    const int step = wrap_signed((int)picture->reference - (int)self->reference, REFERENCE_BITS);
    if ((self->end == 0 && picture->type != PICTURE_I) || self->end > INT32_MAX) {
        return false;
    }
    self->repeats_fields |= picture->fields != 2;
    if (picture->type != PICTURE_B) {
        place_anchor(self, picture, step);
    } else {
        const int64_t number = (int64_t)self->end - 1 + step;
        if (step >= 0 || number < self->next_b) {
            self->is_disturbed |= self->end != 1;
            return false;
        }
        picture->number = (uint32_t)number;
        self->next_b = picture->number + 1;
    }
    picture->group_number = self->group_number;
    return true;
}
