/* Discs laid out from ECMA-119's offsets, with nothing from the reader. */
#include <math.h>

#include "tests/support/support.h"

enum { ROOT = 18, FOLDER = 19 };

blob join_blobs(blob first, blob second) {
    const blob both = {test_memory(first.size + second.size + 1), first.size + second.size};
    memcpy(both.bytes, first.bytes, first.size);
    memcpy(both.bytes + first.size, second.bytes, second.size);
    return both;
}

static void put_sector(uint8_t *disc, uint32_t number, const uint8_t *data) {
    const psxfmv_sector sector = {number, {.submode = PSXFMV_SUBMODE_DATA}, .data = data};
    psxfmv_encode_sector(&sector, disc + (size_t)number * RAW);
}

static void copy_sector(const uint8_t *from, uint8_t channel, uint8_t *disc, uint32_t number) {
    const psxfmv_sector sector = {
        number, {from[16], channel, from[18], from[19]}, .data = from + 24};
    psxfmv_encode_sector(&sector, disc + (size_t)number * RAW);
}

static void add_record(uint8_t *at, const char *name, uint32_t sector, size_t size,
                       unsigned attributes) {
    while (*at != 0) {
        at += *at;
    }
    const size_t length = *name == 0 ? 1 : strlen(name);
    uint8_t *extra = at + 33 + (length | 1);
    at[0] = (uint8_t)(extra + 14 - at);
    store_le32(at + 2, sector);
    store_le32(at + 10, (uint32_t)size);
    at[25] = attributes & 0x8000 ? 2 : 0;
    at[32] = (uint8_t)length;
    memcpy(at + 33, name, length);
    memcpy(extra + 4, (uint8_t[]){(uint8_t)(attributes >> 8), 0x55, 'X', 'A'}, 4);
}

blob make_disc(const disc_file *files, size_t count) {
    uint8_t head[FIRST_FILE_SECTOR][2048] = {
        [4] = "          Licensed  by          Sony Computer Entertainment Euro pe",
        [16] = "\1CD001\1 PLAYSTATION                     TEST GAME                       ",
        [17] = "\377CD001\1"};
    memcpy(head[16] + 1024, "CD-XA001", 8);
    add_record(head[16] + 156, "", ROOT, 2048, 0x8000);
    add_record(head[ROOT], "", ROOT, 2048, 0x8000);
    add_record(head[ROOT], "MOVIE", FOLDER, 2048, 0x8000);
    add_record(head[FOLDER], "\1", ROOT, 2048, 0x8000);
    size_t most = FIRST_FILE_SECTOR;
    for (size_t i = 0; i < count; i++) {
        most += files[i].bytes.size / 2048 + 1;
    }
    uint8_t *disc = test_memory(most * RAW);
    uint32_t next = FIRST_FILE_SECTOR;
    for (const disc_file *file = files; file < files + count; file++) {
        const size_t size = file->bytes.size;
        if (file->name != NULL) {
            const bool is_inside = strncmp(file->name, "MOVIE/", 6) == 0;
            add_record(head[ROOT + is_inside], file->name + 6 * is_inside, next,
                       file->is_raw ? size / RAW * 2048 : size, file->is_raw ? 0x2000 : 0x800);
        }
        for (size_t at = 0; at < size; at += file->is_raw ? RAW : 2048, next++) {
            uint8_t data[2048] = {0};
            if (file->is_raw) {
                copy_sector(file->bytes.bytes + at, file->bytes.bytes[at + 17], disc, next);
            } else {
                put_sector(
                    disc, next,
                    memcpy(data, file->bytes.bytes + at, min_u32(2048, (uint32_t)(size - at))));
            }
        }
    }
    for (uint32_t number = 0; number < FIRST_FILE_SECTOR; number++) {
        put_sector(disc, number, head[number]);
    }
    return (blob){disc, (size_t)next * RAW};
}

blob interleave(const blob *streams, size_t count) {
    const blob mixed = {test_memory(count * streams[0].size), count * streams[0].size};
    for (uint32_t i = 0; i < mixed.size / RAW; i++) {
        copy_sector(streams[i % count].bytes + i / count * RAW, (uint8_t)(i % count), mixed.bytes,
                    i);
    }
    return mixed;
}

blob sound_sectors_of(blob movie) {
    blob sound = {test_memory(movie.size), 0};
    for (const uint8_t *at = movie.bytes; at < movie.bytes + movie.size; at += RAW) {
        if (at[18] & PSXFMV_SUBMODE_AUDIO) {
            memcpy(sound.bytes + sound.size, at, RAW);
            sound.size += RAW;
        }
    }
    return sound;
}

/* Its last four sectors are silent, so that a sheet can make them a postgap. */
static blob make_tone(size_t sectors, double pitch) {
    const blob tone = {test_memory(sectors * RAW), sectors * RAW};
    for (size_t i = 0; i < (tone.size - 4 * RAW) / 2; i++) {
        store_le16(tone.bytes + 2 * i,
                   (uint16_t)(int16_t)(9000 * sin((double)i * pitch * (double)(1 + i % 2))));
    }
    return tone;
}

static blob after_silence(size_t sectors, blob track) {
    return join_blobs((blob){test_memory(sectors * RAW), sectors * RAW}, track);
}

static const char *time_of(size_t bytes) {
    return text_of("%02zu:%02zu:%02zu", bytes / RAW / 4500, bytes / RAW / 75 % 60,
                   bytes / RAW % 75);
}

game_disc make_game(void) {
    static char config[] = "BOOT = cdrom:\\SLES_123.45;1\r\nTCB = 4\r\n";
    random_source random = {7};
    const blob program = {test_memory(70001), 70001};
    for (size_t i = 0; i < program.size; i++) {
        program.bytes[i] = (uint8_t)random_bits(&random);
    }
    psxfmv_movie_plan plan = small_movie();
    const blob intro = read_file(make_movie("intro.str", plan));
    plan.width = 64;
    plan.audio.bits = 8;
    const blob secret = read_file(make_movie("secret.str", plan));
    const blob music[] = {sound_sectors_of(intro), sound_sectors_of(secret)};
    const disc_file files[] = {{"SYSTEM.CNF;1", {(uint8_t *)config, sizeof config - 1}, false},
                               {"SLES_123.45;1", program, false},
                               {"MOVIE/INTRO.STR;1", intro, true},
                               {"MUSIC.XA;1", interleave(music, 2), true},
                               {NULL, secret, true}};
    const blob data = make_disc(files, COUNT_OF(files));
    game_disc game = {
        (uint32_t)(data.size / RAW), {make_tone(21, 0.01), make_tone(14, 0.03)}, NULL};
    const blob two = join_blobs(data, after_silence(SECOND_PREGAP, game.tracks[0]));
    const blob whole = join_blobs(two, after_silence(THIRD_PREGAP, game.tracks[1]));
    write_scratch("game.bin", whole.bytes, whole.size);
    game.cue = write_scratch_text(
        "game.cue",
        text_of("FILE \"game.bin\" BINARY\n  TRACK 01 MODE2/2352\n    INDEX 01 00:00:00\n"
                "  TRACK 02 AUDIO\n    INDEX 00 %s\n    INDEX 01 %s\n"
                "  TRACK 03 AUDIO\n    INDEX 00 %s\n    INDEX 01 %s\n",
                time_of(data.size), time_of(data.size + SECOND_PREGAP * RAW), time_of(two.size),
                time_of(two.size + THIRD_PREGAP * RAW)));
    return game;
}
