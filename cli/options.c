#include <ctype.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "decoder/base/memory.h"
#include "vectors/vector.h"

enum { FIRST_LONG_OPTION = 256 };

static const option_text options[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"output", "OUT", "where to write, or - for standard output; also -o"},
    [OPTION_FOLDER] = {"folder", "DIR", "the folder to write in; also -d"},
    [OPTION_FORMAT] = {"format", "FORMAT",
                       "mkv, mp4, avi, png, bs, mdec, flac, wav, srt, raw, mpg, mpv or mp2"},
    [OPTION_DISC] = {"disc", "N", "of a PBP that holds several"},
    [OPTION_ONLY] = {"only", "TYPE", "video, audio, image, file or subtitles; may be repeated"},
    [OPTION_RANGE] = {"range", "FIRST..LAST", "of a movie's frames, from 1"},
    [OPTION_CHAPTER] = {"chapter", "N", "of a Video CD's track, from 1"},
    [OPTION_CHANNEL] = {"channel", "N", "the XA channel or MPEG stream to take the sound from"},
    [OPTION_CHROMA] = {"chroma", "console|smooth", "smooth is NOT the console's output"},
    [OPTION_SECTORS] = {"sectors", "auto|data|raw", "of a file; auto is raw if it has XA or CD-DA"},
    [OPTION_SHEET] = {"sheet", "FILE.png", "draw a contact sheet of the movies"},
    [OPTION_GRAPH] = {"graph", "FILE.dot", "draw a Video CD's menus, for Graphviz"},
    [OPTION_CHECK] = {"check", NULL,
                      "verify each sector's EDC and ECC; exit status 1 if any fails"},
    [OPTION_ITEM] = {"item", "N", "as info numbers them"},
    [OPTION_VARIANT] = {"variant", "NAME[,NAME]",
                        "force a container or a bitstream; \"list\" names them"},
    [OPTION_TABLES] = {"tables", "FILE",
                       "the game's program, for a bitstream whose codes are in it"},
    [OPTION_DEPTH] = {"depth", "24|15|8|4", "bits a pixel; 8 and 4 are grey; default: 24"},
    [OPTION_SIGNED] = {"signed", NULL, "signed pixels"},
    [OPTION_BIT15] = {"bit15", NULL, "set the top bit of 15-bit pixels"},
    [OPTION_SIZE] = {"size", "WxH", "of a picture that has no size of its own"},
    [OPTION_AUDIO] = {"audio", "native|console",
                      "the stream's rate (default), or the console's 44,100 Hz"},
    [OPTION_ROUNDING] = {"rounding", "sum|terms|fine", "of the XA predictor; default: sum"},
    [OPTION_THREADS] = {"threads", "N", "1 to 256; default: one for each core"},
    [OPTION_IDCT] = {"idct", "NAME|FILE.so", "a variant that psxfmv idct lists, or your own"},
    [OPTION_SOUND] = {"sound", "OUT", "also write a movie's sound, as WAV or raw"},
    [OPTION_CPU] = {"cpu", "CYCLES", "to unpack one code, 1 to 100000; default: 40"},
    [OPTION_RING] = {"ring", "SECTORS",
                     "the game's buffer, 1 to 1024; default: 32, or three frames"},
    [OPTION_SEED] = {"seed", "N", "vary the drive's times as a console does; default: nominal"},
    [OPTION_TRACE] = {"trace", "FILE.vcd", "write a waveform of both chips"},
    [OPTION_CYCLES] = {"cycles", "FIRST..LAST", "to trace; default: 500,000 from the first frame"},
    [OPTION_FRAMES] = {"frames", NULL, "list each frame with its sector and time"},
    [OPTION_SPEED] = {"speed", "1|2", "the drive's speed; default: by the sound, else 2"},
    [OPTION_INPUT] = {"input", "FILE", "what both were decoded from, to find the cause"},
    [OPTION_FRAME] = {"frame", "N", "one frame of a movie, from 1"},
    [OPTION_LAYOUT] = {"layout", "[L,]L", "rows, macroblocks, blocks or vram; default: guessed"},
    [OPTION_AT] = {"at", "X,Y", "the picture's corner in VRAM, in halfwords; default: 0,0"},
    [OPTION_OFFSET] = {"offset", "HEX", "the picture's address in a RAM dump; default: 0"},
    [OPTION_MASK] = {"mask", "HEX", "the bits of each halfword that count; default: ffff"},
    [OPTION_ORIGIN] = {"origin", "ORIGIN", "captured (default), documented, inferred or model"},
    [OPTION_DUT] = {"dut", "CMD", "a shell command that speaks the protocol; default: the model"},
    [OPTION_LEVEL] = {"level", "data|status|timing", "default: data with --dut, else timing"},
    [OPTION_TIMEOUT] = {"timeout", "SECONDS", "for each of the device's answers; default: 10"},
    [OPTION_VERBOSE] = {"verbose", NULL, "also list the vectors that pass or are skipped"},
    [OPTION_EXPORT_JSON] = {"export-json", "DIR", "write the vectors as JSON, and run none"},
    [OPTION_JUNIT] = {"junit", "FILE.xml", "write a JUnit report"},
    [OPTION_HTML] = {"html", "FILE.html", "write a page with the pictures that differ"},
    [OPTION_JSON] = {"json", NULL, "print JSON"},
    [OPTION_FORCE] = {"force", NULL, "replace existing files"},
    [OPTION_STRICT] = {"strict", NULL, "stop at damage, with exit status 3"},
    [OPTION_HELP] = {"help", NULL, "print this; also -h"},
};

bool takes_option(const subcommand *command, unsigned id) {
    return id == OPTION_HELP || (command->options >> id & 1);
}

static bool owns(const subcommand *command, unsigned id) {
    return command->own_options != NULL && command->own_options[id].name != NULL;
}

option_text option_of(const subcommand *command, unsigned id) {
    return owns(command, id) ? command->own_options[id] : options[id];
}

bool parse_number(const char *text, const char *ends, unsigned most, unsigned *value) {
    char *end = NULL;
    const unsigned long long number = strtoull(text, &end, 10);
    *value = (unsigned)number;
    return isdigit((unsigned char)*text) && number >= 1 && number <= most &&
           (ends == NULL ? *end == 0 : *end != 0 && strchr(ends, *end) != NULL);
}

bool parse_choice(const char *text, const char *choices, unsigned *index) {
    for (*index = 0; *choices != 0; ++*index) {
        const size_t length = strcspn(choices, "|");
        if (strlen(text) == length && strncmp(text, choices, length) == 0) {
            return true;
        }
        choices += length + (choices[length] != 0);
    }
    *index = 0;
    return false;
}

static bool parse_range(const char *text, uint64_t *first, uint64_t *last) {
    char *end = NULL;
    *first = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)*text) || strncmp(end, "..", 2) != 0 ||
        !isdigit((unsigned char)end[2])) {
        return false;
    }
    *last = strtoull(end + 2, &end, 10);
    return *end == 0 && *first <= *last && *last <= INT64_MAX;
}

static bool parse_hex(const char *text, uint32_t most, uint32_t *value) {
    char *end = NULL;
    const unsigned long long number = strtoull(text, &end, 16);
    *value = (uint32_t)number;
    return isxdigit((unsigned char)*text) && *end == 0 && number <= most;
}

static bool parse_corner(const char *text, place *corner) {
    uint64_t parts[2] = {0};
    for (size_t i = 0; i < 2; i++) {
        char *end = NULL;
        parts[i] = strtoull(text, &end, 10);
        if (!isdigit((unsigned char)*text) || *end != (i == 0 ? ',' : 0) || parts[i] > UINT16_MAX) {
            return false;
        }
        text = end + 1;
    }
    *corner = (place){(unsigned)parts[0], (unsigned)parts[1]};
    return true;
}

/* One name is the actual file's. */
static bool parse_layouts(const char *text, dump_layout layouts[2]) {
    static const char names[] = "guess|rows|macroblocks|blocks|vram";
    const char *comma = strchr(text, ',');
    char first[16] = "guess";
    unsigned indices[2] = {0};
    if (comma != NULL) {
        snprintf(first, sizeof first, "%.*s", (int)(comma - text), text);
    }
    const bool ok = parse_choice(first, names, &indices[0]) &&
                    parse_choice(comma != NULL ? comma + 1 : text, names, &indices[1]);
    layouts[0] = (dump_layout)indices[0];
    layouts[1] = (dump_layout)indices[1];
    return ok;
}

/* NULL if its value is not plain text. */
static const char **text_of(unsigned id, arguments *args) {
    const char **const texts[OPTION_COUNT] = {
        [OPTION_OUTPUT] = &args->output,   [OPTION_FOLDER] = &args->folder,
        [OPTION_SOUND] = &args->sound,     [OPTION_SHEET] = &args->sheet,
        [OPTION_VARIANT] = &args->variant, [OPTION_TABLES] = &args->tables,
        [OPTION_TRACE] = &args->trace,     [OPTION_INPUT] = &args->input,
        [OPTION_DUT] = &args->dut,         [OPTION_EXPORT_JSON] = &args->export_folder,
        [OPTION_JUNIT] = &args->junit,     [OPTION_HTML] = &args->html,
        [OPTION_GRAPH] = &args->graph};
    return texts[id];
}

static bool parse_format(const char *text, arguments *args) {
    if (!psxfmv_output_format_named(text, &args->format)) {
        return false;
    }
    if (psxfmv_output_format_holds(args->format, PSXFMV_ITEM_VIDEO)) {
        args->selection.video_format = args->format;
    }
    if (psxfmv_output_format_holds(args->format, PSXFMV_ITEM_AUDIO)) {
        args->selection.sound_format = args->format;
    }
    return true;
}

bool parse_value(unsigned id, const char *text, arguments *args) {
    if (text_of(id, args) != NULL) {
        *text_of(id, args) = text;
        return *text != 0;
    }
    unsigned index = 0;
    bool ok = false;
    switch (id) {
    case OPTION_FORMAT:
        return parse_format(text, args);
    case OPTION_DISC:
        return parse_number(text, NULL, 99, &args->disc);
    case OPTION_ONLY:
        ok = parse_choice(text, "video|audio|image|file|subtitles", &index);
        args->selection.types |= 1U << index;
        return ok;
    case OPTION_RANGE:
        return parse_range(text, &args->first_frame, &args->last_frame) && args->first_frame != 0 &&
               args->last_frame <= UINT32_MAX;
    case OPTION_CHAPTER:
        return parse_number(text, NULL, PSXFMV_VIDEOCD_ENTRIES, &args->chapter);
    case OPTION_CHANNEL:
        return strcmp(text, "0") == 0 || parse_number(text, NULL, 254, &args->channel);
    case OPTION_CHROMA:
        ok = parse_choice(text, options[id].value, &index);
        args->smooths_chroma = index != 0;
        return ok;
    case OPTION_SECTORS:
        ok = parse_choice(text, options[id].value, &index);
        args->sectors = (psxfmv_sector_form)index;
        return ok;
    case OPTION_ITEM:
        return parse_number(text, NULL, INT32_MAX, &args->item);
    case OPTION_DEPTH:
        ok = parse_choice(text, "4|8|24|15", &index);
        args->depth = (psxfmv_depth)index;
        return ok;
    case OPTION_AUDIO:
        ok = parse_choice(text, options[id].value, &index);
        args->at_console_rate = index != 0;
        return ok;
    case OPTION_ROUNDING:
        ok = parse_choice(text, options[id].value, &index);
        args->rounding = (psxfmv_xa_rounding)index;
        return ok;
    case OPTION_CYCLES:
        return parse_range(text, &args->first_cycle, &args->last_cycle);
    case OPTION_CPU:
        return parse_number(text, NULL, 100000, &args->code_cycles);
    case OPTION_RING:
        return parse_number(text, NULL, 1024, &args->ring_sectors);
    case OPTION_SEED:
        ok = strcmp(text, "0") == 0 || parse_number(text, NULL, UINT32_MAX, &index);
        args->seed = index;
        return ok;
    case OPTION_SIZE:
        return parse_number(text, "xX", INT32_MAX, &args->width) &&
               parse_number(text + strcspn(text, "xX") + 1, NULL, INT32_MAX, &args->height);
    case OPTION_THREADS:
        return parse_number(text, NULL, 256, &args->threads);
    case OPTION_IDCT:
        if (args->idct_count == COUNT_OF(args->idcts)) {
            return false;
        }
        args->idcts[args->idct_count++] = text;
        return true;
    case OPTION_FRAME:
        return parse_number(text, NULL, INT32_MAX, &args->frame);
    case OPTION_LAYOUT:
        return parse_layouts(text, args->layouts);
    case OPTION_AT:
        return parse_corner(text, &args->corner);
    case OPTION_OFFSET:
        return parse_hex(text, UINT32_MAX, &args->offset);
    case OPTION_MASK:
        ok = parse_hex(text, UINT16_MAX, &index);
        args->mask = (uint16_t)index;
        return ok && index != 0;
    case OPTION_ORIGIN:
        return psxfmv_name_find(psxfmv_origin_names, text, &args->origin);
    case OPTION_LEVEL:
        ok = parse_choice(text, options[id].value, &index);
        args->level = (psxfmv_level)index;
        return ok;
    case OPTION_TIMEOUT:
        return parse_number(text, NULL, 86400, &args->timeout);
    case OPTION_SPEED:
        return parse_number(text, NULL, 2, &args->speed);
    default:
        return true;
    }
}

static bool take_option(const subcommand *command, int found, const char *word, arguments *args,
                        psxfmv_report *report) {
    if (found == ':') {
        return psxfmv_fail(report, "%s needs a value", word);
    }
    if (found == '?') {
        const char letter[] = {'-', (char)optopt, 0};
        return refuse_option(command, optopt > 0 && optopt < FIRST_LONG_OPTION ? letter : word,
                             report);
    }
    unsigned id = (unsigned)(found - FIRST_LONG_OPTION);
    if (found < FIRST_LONG_OPTION) {
        id = found == 'o' ? OPTION_OUTPUT : OPTION_HELP;
        id = found == 'd' ? OPTION_FOLDER : id;
    }
    args->given |= (uint64_t)1 << id;
    const option_text text = option_of(command, id);
    return (owns(command, id) ? command->parse_own(id, optarg, args)
                              : parse_value(id, optarg, args)) ||
           psxfmv_fail(report, "\"%s\" is not valid for --%s %s (%s)", optarg, text.name,
                       text.value, text.help);
}

static bool is_stdout(const char *path) {
    return path != NULL && strcmp(path, "-") == 0;
}

bool fills_stdout(const arguments *args) {
    return is_stdout(args->output) || is_stdout(args->sound) || is_stdout(args->trace) ||
           is_stdout(args->sheet) || is_stdout(args->graph);
}

bool wants_variant_list(const arguments *args) {
    return args->variant != NULL && strcmp(args->variant, "list") == 0;
}

psxfmv_pixel_format pixel_format_of(const arguments *args) {
    return (psxfmv_pixel_format){args->depth, (args->given & WITH(SIGNED)) != 0,
                                 (args->given & WITH(BIT15)) != 0};
}

bool parse_arguments(const subcommand *command, int argc, char **argv, arguments *args,
                     psxfmv_report *report) {
    struct option table[OPTION_COUNT + 1] = {0};
    for (unsigned id = 0, count = 0; id < OPTION_COUNT; id++) {
        if (takes_option(command, id)) {
            const option_text text = option_of(command, id);
            table[count++] =
                (struct option){text.name, text.value == NULL ? no_argument : required_argument,
                                NULL, FIRST_LONG_OPTION + (int)id};
        }
    }
    *args = (arguments){
        .selection = {.video_format = PSXFMV_OUTPUT_MKV, .sound_format = PSXFMV_OUTPUT_FLAC},
        .depth = PSXFMV_DEPTH_24,
        .mask = UINT16_MAX};
    char letters[8];
    snprintf(letters, sizeof letters, ":h%s%s", takes_option(command, OPTION_OUTPUT) ? "o:" : "",
             takes_option(command, OPTION_FOLDER) ? "d:" : "");
    for (int found; (found = getopt_long(argc, argv, letters, table, NULL)) != -1;) {
        if (!take_option(command, found, argv[optind - 1], args, report)) {
            return false;
        }
    }
    args->inputs = argv + optind;
    args->input_count = argc - optind;
    if ((args->given & WITH(JSON)) && fills_stdout(args)) {
        return psxfmv_fail(report, "--json and an output of - both need standard output");
    }
    static const char *const counts[] = {"no input", "one input", "two inputs"};
    const bool has_too_many = args->input_count > command->most_inputs;
    return (!has_too_many && args->input_count >= command->least_inputs) ||
           (args->given & WITH(HELP)) || wants_variant_list(args) ||
           psxfmv_fail(report, "%s takes %s, and has %d: psxfmv %s %s", command->name,
                       counts[has_too_many ? command->most_inputs : command->least_inputs],
                       args->input_count, command->name, command->synopsis);
}
