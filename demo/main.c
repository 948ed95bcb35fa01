/* Encodes a clip, plays it through the cycle model, and checks each frame against the direct path.
 * It is also an example of the libraries in use. */
#include <psxfmv/model.h>
#include <psxfmv/output.h>
#include <psxfmv/player.h>

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "demo/clip.h"

enum { WIDTH = 320, HEIGHT = 240, FRAME_BYTES = WIDTH * HEIGHT * 3 };

static const char movie_name[] = "clip.str";
static const char frames_name[] = "frame-%02d.png";
static const char sound_name[] = "sound.wav";

typedef struct {
    psxfmv_output *output;
    uint32_t kept;
    uint32_t compared;
    uint8_t frames[CLIP_FRAMES][FRAME_BYTES];
} comparison;

static bool keep_frame(void *context, const psxfmv_picture *picture, psxfmv_report *report) {
    comparison *frames = context;
    memcpy(frames->frames[frames->kept++], picture->pixels, FRAME_BYTES);
    return psxfmv_output_picture(frames->output, picture, report);
}

static bool compare_frame(void *context, const psxfmv_picture *picture, psxfmv_report *report) {
    comparison *frames = context;
    return memcmp(frames->frames[frames->compared++], picture->pixels, FRAME_BYTES) == 0 ||
           psxfmv_fail(report, "the model and the direct path differ in frame %u",
                       frames->compared);
}

static bool encode(psxfmv_report *report) {
    const psxfmv_movie_plan plan = {
        .width = WIDTH,
        .height = HEIGHT,
        .frames = CLIP_FRAMES,
        .fps = CLIP_FPS,
        .speed = 2,
        .version = PSXFMV_BS_V2,
        .audio = {CLIP_RATE, 2, 4},
        .sector_size = PSXFMV_RAW_SECTOR_BYTES,
        .draw = clip_draw,
        .sound = clip_sound,
    };
    printf("Encoding %d frames of %dx%d, with stereo sound.\n", CLIP_FRAMES, WIDTH, HEIGHT);
    return psxfmv_encode_movie(&plan, movie_name, true, report);
}

static bool play_pictures(const psxfmv_media *media, psxfmv_report *report) {
    static comparison frames;
    const psxfmv_item *item = psxfmv_media_item(media, 0);
    const psxfmv_video_job played = {
        .format.depth = PSXFMV_DEPTH_24, .sink = keep_frame, .context = &frames};
    const psxfmv_video_job direct = {
        .format.depth = PSXFMV_DEPTH_24, .sink = compare_frame, .context = &frames};
    psxfmv_playback playback;
    frames.output = psxfmv_output_open(frames_name, PSXFMV_OUTPUT_PNG, true, item, report);
    const bool ok = frames.output != NULL &&
                    psxfmv_play_video(media, item, &played, &playback, report) &&
                    psxfmv_output_finish(frames.output, report) &&
                    psxfmv_decode_video(media, item, &direct, report);
    psxfmv_output_close(frames.output);
    if (ok) {
        const double cycles = (double)playback.mdec_cycles / playback.frames;
        printf("The MDEC model took %.0f cycles a frame: %.1f ms on a console.\n", cycles,
               1000 * cycles / PSXFMV_CLOCK_HZ);
        printf("The drive delivered %u sectors and played %u; %u were lost, and %u frames late.\n",
               playback.sectors, playback.sound_sectors, playback.lost_sectors,
               playback.late_frames);
        printf("The direct path gave the same %u frames, byte for byte.\n", frames.compared);
    }
    return ok;
}

static bool play_sound(const psxfmv_media *media, psxfmv_report *report) {
    const psxfmv_item *item = psxfmv_media_item(media, 1);
    psxfmv_output *output = psxfmv_output_open(sound_name, PSXFMV_OUTPUT_WAV, true, item, report);
    const psxfmv_audio_job job = {.sink = psxfmv_output_samples, .context = output};
    const bool ok = output != NULL && psxfmv_decode_audio(media, item, &job, report) &&
                    psxfmv_output_finish(output, report);
    psxfmv_output_close(output);
    return ok;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: demo FOLDER\n", stderr);
        return EXIT_FAILURE;
    }
    const char *folder = argv[1];
    if ((mkdir(folder, 0777) != 0 && errno != EEXIST) || chdir(folder) != 0) {
        perror(folder);
        return EXIT_FAILURE;
    }
    psxfmv_report report = {.strict = true};
    psxfmv_media *media = encode(&report) ? psxfmv_media_open(movie_name, &report) : NULL;
    const bool ok = media != NULL && play_pictures(media, &report) && play_sound(media, &report);
    psxfmv_media_close(media);
    if (!ok) {
        fprintf(stderr, "demo: %s\n", report.error);
        return EXIT_FAILURE;
    }
    printf("\n  movie     %s/%s\n  pictures  %s/frame-*.png\n  sound     %s/%s\n\n", folder,
           movie_name, folder, folder, sound_name);
    return EXIT_SUCCESS;
}
