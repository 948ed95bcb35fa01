/* What `sim` found, as text and as JSON. */
#include <inttypes.h>

#include "cli/cli.h"

static double milliseconds(uint64_t cycles) {
    return 1000.0 * (double)cycles / PSXFMV_CLOCK_HZ;
}

static bool plays_well(const psxfmv_playback *playback) {
    return playback->lost_sectors == 0 && playback->late_frames == 0 &&
           playback->dropped_sound_sectors == 0 && playback->sound_gap_frames == 0;
}

json_t *frame_timing_json(const psxfmv_frame_timing *timing) {
    return json_pack("{sI sI sI sI sI sI sI sI sI sI sb}", "number", (json_int_t)timing->number,
                     "sector", (json_int_t)timing->first_sector, "arrived",
                     (json_int_t)timing->arrived, "unpacked", (json_int_t)timing->unpacked,
                     "decoded", (json_int_t)timing->decoded, "due", (json_int_t)timing->due,
                     "cpu_cycles", (json_int_t)timing->cpu_cycles, "mdec_cycles",
                     (json_int_t)timing->mdec_cycles, "bus_cycles", (json_int_t)timing->bus_cycles,
                     "lost_sectors", (json_int_t)timing->lost_sectors, "late", timing->is_late);
}

json_t *playback_json(const psxfmv_playback *playback, json_t *frame_list) {
    const struct {
        const char *key;
        uint64_t value;
    } figures[] = {
        {"mdec_cycles", playback->mdec_cycles},
        {"first_output_cycles", playback->first_output_cycles},
        {"frames", playback->frames},
        {"commands", playback->commands},
        {"blocks", playback->blocks},
        {"words_in", playback->words_in},
        {"words_out", playback->words_out},
        {"cycles", playback->cycles},
        {"stream_cycles", playback->stream_cycles},
        {"cpu_cycles", playback->cpu_cycles},
        {"bus_cycles", playback->bus_cycles},
        {"speed", playback->speed},
        {"sectors", playback->sectors},
        {"ring_sectors", playback->ring_sectors},
        {"most_ring_sectors", playback->most_ring_sectors},
        {"lost_sectors", playback->lost_sectors},
        {"lost_frames", playback->lost_frames},
        {"late_frames", playback->late_frames},
        {"sound_sectors", playback->sound_sectors},
        {"dropped_sound_sectors", playback->dropped_sound_sectors},
        {"sound_gap_samples", playback->sound_gap_frames},
        {"sound_spacing", playback->sound_spacing},
    };
    json_t *object = json_object();
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++) {
        json_object_set_new(object, figures[i].key, json_integer((json_int_t)figures[i].value));
    }
    if (playback->psnr != 0) {
        json_object_set_new(object, "psnr", json_real(playback->psnr));
        json_object_set_new(object, "least_psnr", json_real(playback->least_psnr));
    }
    json_object_set_new(object, "keeps_up", json_boolean(plays_well(playback)));
    json_object_set(object, "frame_list", frame_list);
    return object;
}

void print_frame_timing(const psxfmv_frame_timing *timing, bool is_first) {
    if (is_first) {
        puts(" frame  sector  arrived, cycle   CPU ms  MDEC ms   bus ms  spare ms");
    }
    printf("%6u %7u %15" PRIu64, timing->number, timing->first_sector, timing->arrived);
    if (timing->lost_sectors != 0) {
        printf("   lost %u sectors\n", timing->lost_sectors);
        return;
    }
    printf(" %8.2f %8.2f %8.2f %9.2f%s\n", milliseconds(timing->cpu_cycles),
           milliseconds(timing->mdec_cycles), milliseconds(timing->bus_cycles),
           milliseconds(timing->due) - milliseconds(timing->decoded),
           timing->is_late ? "  late" : "");
}

static void print_stream(const psxfmv_playback *playback) {
    const double percent = 100.0 / (double)playback->stream_cycles;
    printf("drive         %ux speed for %.2f s; the host took %u sectors, and lost %u\n",
           playback->speed, milliseconds(playback->stream_cycles) / 1000, playback->sectors,
           playback->lost_sectors);
    if (playback->frames != 0) {
        printf("ring          up to %u of %u sectors in use\n", playback->most_ring_sectors,
               playback->ring_sectors);
    }
    printf("load          CPU %.0f%%, bus %.0f%%, MDEC %.0f%%\n",
           percent * (double)playback->cpu_cycles, percent * (double)playback->bus_cycles,
           percent * (double)playback->mdec_cycles);
    if (playback->sound_sectors != 0) {
        printf("sound         %u sectors played, %u dropped, %.1f ms of gaps\n",
               playback->sound_sectors, playback->dropped_sound_sectors,
               milliseconds(playback->sound_gap_frames * PSXFMV_CD_FRAME_CYCLES));
    }
    if (playback->sound_spacing != 0) {
        printf("              The file has no interleave. On a disc it must be 1 sector in %u, as "
               "here.\n",
               playback->sound_spacing);
    }
    puts(plays_well(playback) ? "The console keeps up." : "The console does not keep up.");
}

void print_playback(const psxfmv_playback *playback) {
    const uint32_t decoded = playback->frames - playback->lost_frames;
    if (playback->frames != 0) {
        printf("frames        %u; %u lost, %u late\n", playback->frames, playback->lost_frames,
               playback->late_frames);
    }
    if (decoded != 0) {
        printf("blocks        %" PRIu64 "\n", playback->blocks);
        printf("MDEC cycles   %" PRIu64 " (%.2f ms a frame)\n", playback->mdec_cycles,
               milliseconds(playback->mdec_cycles) / decoded);
        printf("first output  %u cycles after the command\n", playback->first_output_cycles);
    }
    if (playback->psnr != 0) {
        printf("PSNR          %.2f dB from libavcodec's I pictures; %.2f dB at worst\n",
               playback->psnr, playback->least_psnr);
    }
    if (playback->speed != 0) {
        print_stream(playback);
    }
}
