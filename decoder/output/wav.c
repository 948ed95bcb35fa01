#include "decoder/output/formats.h"
#include "model/basics.h"

enum { HEADER_BYTES = 44, PCM = 1 };

bool psxfmv_wav_write_header(output_file *file, psxfmv_xa_format format, uint64_t samples,
                             psxfmv_report *report) {
    const uint64_t size = 2 * samples;
    if (size > UINT32_MAX - HEADER_BYTES) {
        return psxfmv_fail(report, "%s: over WAV's limit of 4 GiB; use the raw format", file->path);
    }
    uint8_t header[HEADER_BYTES] = "RIFF....WAVEfmt ....................data";
    store_le32(header + 4, (uint32_t)size + HEADER_BYTES - 8);
    store_le32(header + 16, 16);
    store_le16(header + 20, PCM);
    store_le16(header + 22, format.channels);
    store_le32(header + 24, format.rate);
    store_le32(header + 28, format.rate * format.channels * 2);
    store_le16(header + 32, format.channels * 2);
    store_le16(header + 34, 16);
    store_le32(header + 40, (uint32_t)size);
    return psxfmv_file_write(file, header, sizeof header, report);
}
