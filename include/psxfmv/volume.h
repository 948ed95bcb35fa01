/* A disc's file system: ISO 9660, with its XA attributes and Joliet's long names. */
#ifndef PSXFMV_VOLUME_H
#define PSXFMV_VOLUME_H

#include <psxfmv/disc.h>

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PSXFMV_XA_FILE_FORM_1 = 0x0800,
    PSXFMV_XA_FILE_FORM_2 = 0x1000,
    PSXFMV_XA_FILE_INTERLEAVED = 0x2000,
    PSXFMV_XA_FILE_CDDA = 0x4000
};

typedef struct {
    /* UTF-8, with '/' between folders. It is safe to write under a folder on any system: no part is
     * empty, "." or "..", and what a file system would refuse or obey has become '_'. */
    char *path;
    uint32_t first_sector;
    uint32_t sectors;
    uint32_t size;       /* as listed, which counts 2048 bytes for a sector of any form */
    uint16_t attributes; /* 0 if it has none */
    uint8_t file_number; /* of its sectors' subheaders */
    bool needs_raw;      /* 2048 bytes a sector would lose some of it */
} psxfmv_file;

/* A text that the disc does not have is "". */
typedef struct {
    bool is_present;
    bool is_joliet;
    char label[100];
    char boot[100];     /* the program that SYSTEM.CNF names */
    char serial[16];    /* from that name, such as "SLUS-00594" */
    psxfmv_file *files; /* in the order of their sectors */
    size_t file_count;
} psxfmv_volume;

/* A disc with none is no error, and damage is a warning. Release it whether or not this fails. */
bool psxfmv_volume_read(psxfmv_disc *disc, psxfmv_volume *volume, psxfmv_report *report);
void psxfmv_volume_release(psxfmv_volume *volume);

/* NULL if no file has that sector. */
const psxfmv_file *psxfmv_volume_file_at(const psxfmv_volume *volume, uint32_t sector);

#ifdef __cplusplus
}
#endif

#endif
