#include <ctype.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "decoder/base/memory.h"

enum { FIRST_LONG_OPTION = 256 };

static const struct {
    const char *name;
    const char *value; /* NULL for a flag */
    const char *help;
} options[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"output", "OUT", "where to write, or - for standard output; also -o"},
    [OPTION_FORMAT] = {"format", "raw|png|wav", "default: by OUT's extension"},
    [OPTION_ITEM] = {"item", "N", "as info numbers them; default: the first video"},
    [OPTION_DEPTH] = {"depth", "24|15|8|4", "bits a pixel; 8 and 4 are grey; default: 24"},
    [OPTION_SIGNED] = {"signed", NULL, "signed pixels"},
    [OPTION_BIT15] = {"bit15", NULL, "set the top bit of 15-bit pixels"},
    [OPTION_SIZE] = {"size", "WxH", "for a .bs or .mdec picture, which has no size of its own"},
    [OPTION_THREADS] = {"threads", "N", "1 to 256; default: one for each core"},
    [OPTION_IDCT] = {"idct", "NAME|FILE.so", "a variant that psxfmv idct lists, or your own"},
    [OPTION_FRAMES] = {"frames", NULL, "list each frame with its sector and time"},
    [OPTION_SPEED] = {"speed", "1|2", "the drive's speed; default: by the sound, else 2"},
    [OPTION_JSON] = {"json", NULL, "print JSON"},
    [OPTION_FORCE] = {"force", NULL, "replace existing files"},
    [OPTION_STRICT] = {"strict", NULL, "stop at damage, with exit status 3"},
    [OPTION_HELP] = {"help", NULL, "print this; also -h"},
};

static bool takes(const subcommand *command, unsigned id) {
    return id == OPTION_HELP || (command->options >> id & 1);
}

void print_command_help(const subcommand *command) {
    printf("psxfmv %s %s: %s\n\n", command->name, command->synopsis, command->summary);
    for (unsigned id = 0; id < OPTION_COUNT; id++) {
        if (takes(command, id)) {
            printf("  --%-8s%-14s%s\n", options[id].name,
                   options[id].value == NULL ? "" : options[id].value, options[id].help);
        }
    }
}

/* A decimal number from 1 to `most`, followed by one of `ends` or by nothing if that is NULL. */
static bool parse_number(const char *text, const char *ends, unsigned most, unsigned *value) {
    char *end = NULL;
    const unsigned long long number = strtoull(text, &end, 10);
    *value = (unsigned)number;
    return isdigit((unsigned char)*text) && number >= 1 && number <= most &&
           (ends == NULL ? *end == 0 : *end != 0 && strchr(ends, *end) != NULL);
}

static bool parse_depth(const char *text, psxfmv_depth *depth) {
    static const char *const names[] = {[PSXFMV_DEPTH_4] = "4",
                                        [PSXFMV_DEPTH_8] = "8",
                                        [PSXFMV_DEPTH_24] = "24",
                                        [PSXFMV_DEPTH_15] = "15"};
    for (unsigned i = 0; i < 4; i++) {
        if (strcmp(text, names[i]) == 0) {
            *depth = (psxfmv_depth)i;
            return true;
        }
    }
    return false;
}

static bool parse_value(unsigned id, const char *text, arguments *args) {
    switch (id) {
    case OPTION_OUTPUT:
        args->output = text;
        return *text != 0;
    case OPTION_FORMAT:
        return psxfmv_output_format_named(text, &args->format);
    case OPTION_ITEM:
        return parse_number(text, NULL, INT32_MAX, &args->item);
    case OPTION_DEPTH:
        return parse_depth(text, &args->depth);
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
        return psxfmv_fail(report, "%s has no option %s; \"psxfmv %s --help\" lists them",
                           command->name, optopt > 0 && optopt < FIRST_LONG_OPTION ? letter : word,
                           command->name);
    }
    unsigned id = (unsigned)(found - FIRST_LONG_OPTION);
    if (found < FIRST_LONG_OPTION) {
        id = found == 'o' ? OPTION_OUTPUT : OPTION_HELP;
    }
    args->given |= 1U << id;
    return parse_value(id, optarg, args) ||
           psxfmv_fail(report, "\"%s\" is not valid for --%s %s (%s)", optarg, options[id].name,
                       options[id].value, options[id].help);
}

bool fills_stdout(const arguments *args) {
    return args->output != NULL && strcmp(args->output, "-") == 0;
}

bool parse_arguments(const subcommand *command, int argc, char **argv, arguments *args,
                     psxfmv_report *report) {
    struct option table[OPTION_COUNT + 1] = {0};
    for (unsigned id = 0, count = 0; id < OPTION_COUNT; id++) {
        if (takes(command, id)) {
            table[count++] = (struct option){
                options[id].name, options[id].value == NULL ? no_argument : required_argument, NULL,
                FIRST_LONG_OPTION + (int)id};
        }
    }
    *args = (arguments){.depth = PSXFMV_DEPTH_24};
    const char *letters = takes(command, OPTION_OUTPUT) ? ":ho:" : ":h";
    for (int found; (found = getopt_long(argc, argv, letters, table, NULL)) != -1;) {
        if (!take_option(command, found, argv[optind - 1], args, report)) {
            return false;
        }
    }
    args->inputs = argv + optind;
    args->input_count = argc - optind;
    if ((args->given & WITH(JSON)) && fills_stdout(args)) {
        return psxfmv_fail(report, "--json and -o - both need standard output");
    }
    return !command->takes_one_input || args->input_count == 1 || (args->given & WITH(HELP)) ||
           psxfmv_fail(report, "%s takes one input, and has %d: psxfmv %s %s", command->name,
                       args->input_count, command->name, command->synopsis);
}
