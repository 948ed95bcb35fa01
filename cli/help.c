/* What --help prints, and what a mistyped name is told. */
#include <string.h>

#include "cli/cli.h"
#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"

enum { LONGEST_NAME = 32 };

static const struct {
    const subcommand *command;
    const char *arguments;
} examples[] = {
    {&info_command, "GAME.CUE --sheet look.png"},
    {&decode_command, "MOVIE.STR -o movie.mkv"},
    {&decode_command, "GAME.CHD --item 3 --range 1..30 -o shot.png"},
    {&extract_command, "GAME.CHD -d out"},
    {&extract_command, "VIDEOCD.CUE -d out --only video --format mpg"},
    {&encode_command, "video.mp4 -o MOVIE.STR"},
    {&sim_command, "MOVIE.STR --frames"},
    {&verify_command, "--dut ./my-emulator --html report.html"},
    {&verify_command, "--dut ./my-emulator mdec-idct mdec-colour"},
    {&import_command, "ps1-tests -d captured"},
    {&import_command, "MOVIE.STR vram.bin --depth 15 -o mine.vec"},
    {&compare_command, "MOVIE.STR mine.raw"},
    {&compare_command, "frame.mdec vram.png --size 320x240 --depth 15"},
    {&device_command, "< requests.txt"},
    {&idct_command, "MOVIE.STR -o chart.svg"},
};

/* Where an option that commands share does something narrower. */
static const struct {
    const subcommand *command;
    option_id id;
    const char *help;
} meanings[] = {
    {&sim_command, OPTION_FORMAT, "raw, png or wav"},
    {&compare_command, OPTION_OUTPUT, "a PNG heat map of the differences; also -o"},
    {&import_command, OPTION_OUTPUT, "the vector to write; also -o"},
    {&idct_command, OPTION_OUTPUT, "an SVG chart of error against time; also -o"},
};

static const char *meaning_of(const subcommand *command, unsigned id) {
    for (size_t i = 0; i < COUNT_OF(meanings); i++) {
        if (meanings[i].command == command && meanings[i].id == id) {
            return meanings[i].help;
        }
    }
    return option_of(command, id).help;
}

void print_help(const subcommand *const *commands, FILE *stream) {
    fputs("psxfmv decodes PlayStation movies and sound to the console's exact bits.\n\n", stream);
    for (; *commands != NULL; commands++) {
        fprintf(stream, "  psxfmv %-8s%-23s%s\n", (*commands)->name, (*commands)->synopsis,
                (*commands)->summary);
    }
    fputs("\n\"psxfmv COMMAND --help\" lists a command's options.\n"
          "Exit status: 0 done, 1 a comparison failed, 2 wrong usage, 3 bad input or output.\n",
          stream);
}

void print_command_help(const subcommand *command) {
    printf("psxfmv %s%s%s: %s\n\n", command->name, *command->synopsis != 0 ? " " : "",
           command->synopsis, command->summary);
    for (unsigned id = 0; id < OPTION_COUNT; id++) {
        if (takes_option(command, id)) {
            const option_text text = option_of(command, id);
            printf("  --%-12s%-24s%s\n", text.name, text.value == NULL ? "" : text.value,
                   meaning_of(command, id));
        }
    }
    puts("\nExample:");
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        if (examples[i].command == command) {
            printf("  psxfmv %s %s\n", command->name, examples[i].arguments);
        }
    }
}

/* How many letters must be added, dropped, changed or swapped. */
static uint32_t count_edits(const char *typed, size_t length, const char *name) {
    uint32_t edits[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    const size_t name_length = strlen(name);
    for (size_t i = 0; i <= length; i++) {
        for (size_t k = 0; k <= name_length; k++) {
            uint32_t least = (uint32_t)(i + k);
            if (i != 0 && k != 0) {
                least = min_u32(edits[i - 1][k - 1] + (typed[i - 1] != name[k - 1]),
                                min_u32(edits[i - 1][k], edits[i][k - 1]) + 1);
            }
            if (i > 1 && k > 1 && typed[i - 1] == name[k - 2] && typed[i - 2] == name[k - 1]) {
                least = min_u32(least, edits[i - 2][k - 2] + 1);
            }
            edits[i][k] = least;
        }
    }
    return edits[length][name_length];
}

typedef struct {
    const char *typed;
    const char *nearest;
    uint32_t edits;
} guess;

/* The start of a name is as near as can be. */
static void consider(guess *self, const char *name) {
    const size_t length = (size_t)min_u64(strcspn(self->typed, "="), LONGEST_NAME);
    const uint32_t edits =
        strncmp(self->typed, name, length) == 0 ? 0 : count_edits(self->typed, length, name);
    if (length > 1 && edits <= (length + 1) / 3 && (self->nearest == NULL || edits < self->edits)) {
        self->nearest = name;
        self->edits = edits;
    }
}

bool refuse_command(const subcommand *const *commands, const char *word, psxfmv_report *report) {
    if (strchr(word, '.') != NULL) {
        return psxfmv_fail(report, "a command comes first, as in: psxfmv info %s", word);
    }
    guess best = {.typed = word};
    for (; *commands != NULL; commands++) {
        consider(&best, (*commands)->name);
    }
    return best.nearest != NULL
               ? psxfmv_fail(report, "there is no command \"%s\"; did you mean %s?", word,
                             best.nearest)
               : psxfmv_fail(report, "there is no command \"%s\"; \"psxfmv --help\" lists them",
                             word);
}

bool refuse_option(const subcommand *command, const char *word, psxfmv_report *report) {
    guess best = {.typed = word + strspn(word, "-")};
    for (unsigned id = 0; id < OPTION_COUNT; id++) {
        if (takes_option(command, id)) {
            consider(&best, option_of(command, id).name);
        }
    }
    return best.nearest != NULL
               ? psxfmv_fail(report, "%s has no option %s; did you mean --%s?", command->name, word,
                             best.nearest)
               : psxfmv_fail(report, "%s has no option %s; \"psxfmv %s --help\" lists them",
                             command->name, word, command->name);
}
