/* Vectors, the captures that become them, and both ends of the device protocol. */
#include <signal.h>

#include "tests/fuzz/fuzz.h"
#include "vectors/dump/dump.h"
#include "vectors/report/results.h"
#include "vectors/sources.h"

static void write_reports(const result_list *list) {
    psxfmv_report report = {0};
    tally counts = {0};
    REQUIRE(psxfmv_tally(list, &counts, &report));
    for (size_t i = 0; i < list->count; i++) {
        psxfmv_result_print(&list->results[i], nowhere());
    }
    psxfmv_summary_print(list, &counts, nowhere());
    psxfmv_junit_write(list, &counts, nowhere());
    explained(psxfmv_html_results(list, &counts, nowhere(), &report), &report);
    json_t *json = psxfmv_results_json(list, &counts);
    REQUIRE(json != NULL);
    json_decref(json);
    free(counts.areas);
}

/* The setting picks the level, and whether to export the vector as well. */
void fuzz_vectors(fuzz_input input) {
    const uint32_t setting = take(&input, 1);
    psxfmv_report report = {0};
    result_list list = {.device = hurried_model(), .level = (psxfmv_level)(setting % 3)};
    REQUIRE(psxfmv_results_run(&list, chosen_target->files[0], &report));
    write_reports(&list);
    psxfmv_results_release(&list);
    psxfmv_vector *vector =
        setting % 16 == 15 ? psxfmv_vector_load(chosen_target->files[0], &report) : NULL;
    if (vector != NULL) {
        json_decref(psxfmv_vector_json(vector, "test.vec"));
    }
    psxfmv_vector_free(vector);
}

static bool take_vector(void *context, const char *path, const psxfmv_vector *vector,
                        const char *text, psxfmv_report *report) {
    (void)context;
    (void)report;
    REQUIRE(strstr(path, "..") == NULL && vector != NULL && text != NULL);
    return true;
}

static void take_refusal(void *context, const char *path, const char *message) {
    (void)context;
    (void)path;
    REQUIRE(*message != 0);
}

static void read_picture_dump(uint32_t settings, fuzz_input input) {
    dump_options options = {.shape.format.depth = (psxfmv_depth)(settings % 4),
                            .layout = (dump_layout)(settings / 4 % 5),
                            .has_corner = settings / 20 % 2,
                            .has_offset = settings / 40 % 2};
    options.shape.width = take(&input, 1);
    options.shape.height = options.shape.width == 0 ? 0 : max_u32(take(&input, 1), 1);
    options.offset = take(&input, 2);
    options.corner =
        options.has_corner ? (place){options.offset % 1024, options.offset / 128} : (place){0};
    psxfmv_report report = {0};
    picture_dump dump;
    if (explained(psxfmv_dump_open(&dump, chosen_target->files[0], options, &report), &report)) {
        uint8_t *bytes = malloc(shape_bytes(dump.options.shape));
        explained(psxfmv_dump_read(&dump, dump.frames - 1, bytes, &report), &report);
        free(bytes);
    }
    psxfmv_dump_close(&dump);
}

static void read_sound_dump(void) {
    psxfmv_report report = {0};
    input_file file;
    sound_dump sound = {0};
    if (explained(psxfmv_input_open(&file, chosen_target->files[0], &report) &&
                      psxfmv_sound_read(&file, &sound, &report),
                  &report)) {
        touch(sound.samples, sound.count * sizeof *sound.samples);
    }
    free(sound.samples);
    psxfmv_input_close(&file);
}

/* The first setting says whether the first file is a log, a picture or a sound. */
void fuzz_importers(fuzz_input input) {
    const uint32_t kind = take(&input, 1) % 4;
    if (kind == 2) {
        const uint32_t settings = take(&input, 1);
        read_picture_dump(settings, input);
    } else if (kind == 3) {
        read_sound_dump();
    } else {
        psxfmv_report report = {0};
        const vector_sink sink = {NULL, true, take_vector, take_refusal};
        passes_every_vector = true;
        REQUIRE(psxfmv_find_vectors(".", &sink, &report));
    }
}

/* Between them they make every request, and few answers can fail them. */
static const char *const questions[] = {
    "read 1f801824 0/0*2\nwait 9\nhash 0 2 0",
    "disc 01:00:00\nunreadable 00:02:01\ncommand 01\nirq 3\nlid open\nquiet 9\nread 0 0",
    "jitter 1\nrounding fine\nconsole japan\nlisten\nuntil 0 1/1 0..99\nsound 0..2 1,2 3",
    "adpcm 11\ngroups 00\nsamples 0 1",
    "picture 4 8x8\ncodes 0400 fe00\npixels 88*32",
    "picture 8 8x8 dma\ncodes 0400 fe00\npixels 80*64",
};

static void question_program(const char *statements, psxfmv_level level) {
    psxfmv_report report = {0};
    char *text = psxfmv_format(&report, "psxfmv-vector 1\norigin model\n%s", statements);
    psxfmv_vector *vector = psxfmv_vector_parse("test.vec", text, &report);
    psxfmv_device *device = psxfmv_device_program("exec cat lines", 5, &report);
    psxfmv_verdict verdict;
    REQUIRE(vector != NULL && psxfmv_vector_run_on(vector, device, level, &verdict, &report));
    REQUIRE(verdict.passed || verdict.failure[0] != 0);
    psxfmv_verdict_release(&verdict);
    psxfmv_device_close(device);
    psxfmv_vector_free(vector);
    free(text);
}

/* The lines are a program's replies, or with the last setting the requests to our own device. */
void fuzz_devices(fuzz_input input) {
    const uint32_t setting = take(&input, 1);
    const size_t question = setting % (COUNT_OF(questions) + 1);
    signal(SIGPIPE, SIG_IGN);
    if (question < COUNT_OF(questions)) {
        question_program(questions[question], (psxfmv_level)(setting % 3));
        return;
    }
    psxfmv_report report = {0};
    FILE *requests = fopen(chosen_target->files[0], "r");
    explained(psxfmv_device_serve(hurried_model(), requests, nowhere(), &report), &report);
    fclose(requests);
}
