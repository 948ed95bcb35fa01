/* From the options of `encode` to a job. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "decoder/base/input.h"

/* In the order of psxfmv_target. */
#define TARGETS "str|xa|vag|bs|cue"

const option_text encode_options[OPTION_COUNT] = {
    [OPTION_FORMAT] = {"format", TARGETS, "default: by the extension"},
    [OPTION_DISC] = {"disc", "N", "with --replace, of a PBP that holds several"},
    [OPTION_ITEM] = {"item", "N", "to replace, as info numbers them; default: the first movie"},
    [OPTION_ONLY] = {"only", "video|audio", "leave the other out, or with --replace as it was"},
    [OPTION_RANGE] = {"range", "FIRST..LAST", "the frames to encode, or to replace, from 1"},
    [OPTION_CHANNEL] = {"channel", "N", "the XA channel, 0 (default) to 31; or the one to replace"},
    [OPTION_SIZE] = {"size", "WxH", "default: the input's, for a movie within 320x240"},
    [OPTION_SOUND] = {"sound", "FILE", "take the sound from this file"},
    [OPTION_SPEED] = {"speed", "1|2", "of the drive; default: 2, and XA alone is not spaced out"},
    [OPTION_REPLACE] = {"replace", "IMAGE", "copy this disc or stream, with INPUT in one item"},
    [OPTION_FIT] = {"fit", "pad|crop|stretch", "for an input of another shape; default: pad"},
    [OPTION_FPS] = {"fps", "RATE", "1 to 60, such as 15 (default), 12.5 or 30000/1001"},
    [OPTION_BS] = {"bs", "2|3", "the bitstream's version; default: 2"},
    [OPTION_MAX_SCALE] = {"max-scale", "N", "refuse a frame that needs a coarser; default: 63"},
    [OPTION_MAX_CODES] = {"max-codes", "N", "MDEC codes in a frame, 64 to 131008"},
    [OPTION_MAX_BYTES] = {"max-bytes", "N", "of a BS file; default: no limit"},
    [OPTION_SECTOR_SIZE] = {"sector-size", "2352|2336|2048", "default: 2352; 2048 has no sound"},
    [OPTION_RATE] = {"rate", "HZ", "XA: 37800 (default) or 18900; VAG: default the input's"},
    [OPTION_CHANNELS] = {"channels", "1|2", "default: as the input, and 1 for VAG"},
    [OPTION_BITS] = {"bits", "4|8", "of XA sound; default: 4"},
    [OPTION_FILE] = {"file", "N", "the XA file number, 0 to 255; default: 1"},
    [OPTION_LOOP] = {"loop", NULL, "make a VAG repeat"},
};

#define PICTURE_OPTIONS (WITH(RANGE) | WITH(FIT) | WITH(MAX_SCALE) | WITH(MAX_CODES))
#define NEW_PICTURE_OPTIONS (PICTURE_OPTIONS | WITH(SIZE) | WITH(FPS) | WITH(BS))
#define SOUND_OPTIONS (WITH(RATE) | WITH(CHANNELS) | WITH(BITS))
#define SECTOR_OPTIONS (WITH(SPEED) | WITH(SECTOR_SIZE) | WITH(FILE) | WITH(CHANNEL))
#define MOVIE_OPTIONS                                                                              \
    (NEW_PICTURE_OPTIONS | SOUND_OPTIONS | SECTOR_OPTIONS | WITH(ONLY) | WITH(SOUND))
#define REPLACE_OPTIONS                                                                            \
    (PICTURE_OPTIONS | WITH(REPLACE) | WITH(DISC) | WITH(ITEM) | WITH(ONLY) | WITH(CHANNEL) |      \
     WITH(SOUND) | WITH(SPEED))

/* A whole number, a fraction, or up to three decimals. */
static bool parse_fps(const char *text, psxfmv_encode_job *job) {
    const char *rest = text + strspn(text, "0123456789");
    unsigned whole = 0;
    unsigned divisor = 1;
    bool ok = parse_number(text, *rest == 0 ? NULL : "/.", 1000000, &whole);
    if (ok && *rest == '/') {
        ok = parse_number(rest + 1, NULL, 1000000, &divisor);
    } else if (ok && *rest == '.') {
        for (rest++; isdigit((unsigned char)*rest) && divisor < 1000; rest++, divisor *= 10) {
            whole = 10 * whole + (unsigned)(*rest - '0');
        }
        ok = *rest == 0 && divisor != 1;
    }
    job->fps_numerator = whole;
    job->fps_denominator = divisor;
    return ok;
}

static bool parse_listed(option_id id, const char *text, psxfmv_encode_job *job) {
    unsigned index = 0;
    if (!parse_choice(text, encode_options[id].value, &index)) {
        return false;
    }
    const unsigned number = (unsigned)strtoul(text, NULL, 10);
    switch (id) {
    case OPTION_FORMAT:
        job->target = (psxfmv_target)index;
        break;
    case OPTION_ONLY:
        job->skips_sound = index == 0;
        job->skips_video = index != 0;
        break;
    case OPTION_FIT:
        job->fit = (psxfmv_fit)index;
        break;
    case OPTION_BS:
        job->version = number == 2 ? PSXFMV_BS_V2 : PSXFMV_BS_V3;
        break;
    case OPTION_SECTOR_SIZE:
        job->sector_size = number;
        break;
    case OPTION_CHANNELS:
        job->audio.channels = number;
        break;
    default:
        job->audio.bits = number;
    }
    return true;
}

bool parse_encode_option(option_id id, const char *text, arguments *args) {
    psxfmv_encode_job *job = &args->encode;
    unsigned number = 0;
    bool ok = false;
    switch (id) {
    case OPTION_FORMAT:
    case OPTION_ONLY:
    case OPTION_FIT:
    case OPTION_BS:
    case OPTION_SECTOR_SIZE:
    case OPTION_CHANNELS:
    case OPTION_BITS:
        return parse_listed(id, text, job);
    case OPTION_REPLACE:
        args->replaced = text;
        return *text != 0;
    case OPTION_FPS:
        return parse_fps(text, job);
    case OPTION_MAX_SCALE:
        return parse_number(text, NULL, PSXFMV_COARSEST_SCALE, &job->limits.scale);
    case OPTION_MAX_CODES:
        return parse_number(text, NULL, PSXFMV_MOST_FRAME_CODES, &job->limits.codes);
    case OPTION_MAX_BYTES:
        ok = parse_number(text, NULL, INT32_MAX, &number);
        job->limits.bytes = number;
        return ok;
    case OPTION_RATE:
        return parse_number(text, NULL, INT32_MAX, &job->audio.rate);
    case OPTION_FILE:
        ok = strcmp(text, "0") == 0 || parse_number(text, NULL, UINT8_MAX, &number);
        job->file = (uint8_t)number;
        return ok;
    default:
        return parse_value(id, text, args);
    }
}

/* A copy of an image has any name, and only a cue sheet's means something. */
static bool choose_target(const arguments *args, psxfmv_encode_job *job, psxfmv_report *report) {
    if (args->given & WITH(FORMAT)) {
        return true;
    }
    char extension[8];
    snprintf(extension, sizeof extension, "%s", psxfmv_path_extension(args->output));
    for (char *at = extension; *at != 0; at++) {
        *at = (char)tolower((unsigned char)*at);
    }
    unsigned index = 0;
    const bool is_known = parse_choice(extension, TARGETS, &index);
    job->target = (psxfmv_target)index;
    if (args->replaced != NULL && job->target != PSXFMV_TARGET_CUE) {
        job->target = PSXFMV_TARGET_STR;
    }
    return is_known || args->replaced != NULL ||
           psxfmv_fail(report,
                       "%s: the extension is not .str, .xa, .vag, .bs or .cue; --format names one",
                       args->output);
}

static bool allow_only(const arguments *args, uint64_t allowed, const char *what,
                       psxfmv_report *report) {
    for (unsigned id = 0; id < OPTION_COUNT; id++) {
        if (encode_options[id].name != NULL && ((args->given & ~allowed) >> id & 1)) {
            return psxfmv_fail(report, "--%s does not go with %s", encode_options[id].name, what);
        }
    }
    return true;
}

/* An option that would do nothing is a mistake. */
static bool check_options(const arguments *args, const psxfmv_encode_job *job,
                          psxfmv_report *report) {
    static const struct {
        const char *name;
        uint64_t options;
    } targets[] = {
        [PSXFMV_TARGET_STR] = {"a new STR file", MOVIE_OPTIONS},
        [PSXFMV_TARGET_XA] = {"a new XA file", SOUND_OPTIONS | SECTOR_OPTIONS},
        [PSXFMV_TARGET_VAG] = {"a VAG file", SOUND_OPTIONS | WITH(LOOP)},
        [PSXFMV_TARGET_BS] = {"a BS file", NEW_PICTURE_OPTIONS | WITH(MAX_BYTES)},
        [PSXFMV_TARGET_CUE] = {"a new disc", MOVIE_OPTIONS},
    };
    const bool replaces = args->replaced != NULL;
    if (job->skips_video && !replaces && job->target == PSXFMV_TARGET_STR) {
        return psxfmv_fail(report, "an STR file needs pictures; sound alone goes to .xa or .cue");
    }
    const uint64_t unseen = NEW_PICTURE_OPTIONS & ~(replaces ? WITH(RANGE) : 0);
    return (replaces ? allow_only(args, REPLACE_OPTIONS, "--replace", report)
                     : allow_only(args, targets[job->target].options | WITH(FORMAT),
                                  targets[job->target].name, report)) &&
           (!job->skips_sound ||
            allow_only(args, ~(SOUND_OPTIONS | WITH(SOUND)), "--only video", report)) &&
           (!job->skips_video || allow_only(args, ~unseen, "--only audio", report));
}

bool encode_job_of(const arguments *args, psxfmv_encode_job *job, psxfmv_report *report) {
    if (args->output == NULL) {
        return psxfmv_fail(report, "encode needs -o OUT");
    }
    *job = args->encode;
    job->input = args->inputs[0];
    job->sound_input = args->sound;
    job->output = args->output;
    job->force = (args->given & WITH(FORCE)) != 0;
    job->first_frame = (uint32_t)args->first_frame;
    job->last_frame = (uint32_t)args->last_frame;
    job->threads = args->threads;
    job->width = args->width;
    job->height = args->height;
    job->speed = args->speed;
    job->version = (args->given & WITH(BS)) ? job->version : PSXFMV_BS_V2;
    job->file = (args->given & WITH(FILE)) ? job->file : 1;
    job->channel = (uint8_t)(args->replaced == NULL ? args->channel : 0);
    job->loops = (args->given & WITH(LOOP)) != 0;
    return choose_target(args, job, report) && check_options(args, job, report) &&
           psxfmv_encode_check(job, report);
}
