/* The pins of both blocks, listed once for the shim, the checks and the traces. Each is
 * X(name, bits). */
#ifndef PSXFMV_RTL_REF_BENCH_PINS_H
#define PSXFMV_RTL_REF_BENCH_PINS_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* clang-format off */
#define MDEC_INPUTS(X) \
    X(reset, 1) X(tick, 1) X(write_data, 1) X(write_control, 1) X(read_data, 1) X(word, 32)
#define MDEC_OUTPUTS(X) \
    X(status, 32) X(data, 32) X(in_request, 1) X(out_request, 1) X(dma_offset, 7)

#define CD_INPUTS(X) \
    X(reset, 1) X(tick, 1) X(host_write, 1) X(host_port, 2) X(host_byte, 8) X(host_read, 1) \
    X(byte_strobe, 1) X(drive_byte, 8) X(cdda_left, 16) X(cdda_right, 16) \
    X(order_strobe, 1) X(order, 3) X(time_left, 19) X(double_speed, 1) X(xa_enabled, 1) \
    X(filter_enabled, 1) X(whole_sectors, 1) X(has_header, 1) X(muted, 1) X(filter_file, 8) \
    X(filter_channel, 8) X(phase, 2)
#define CD_OUTPUTS(X) \
    X(data, 8) X(data_request, 1) X(adpcm_busy, 1) X(map_flags, 2) X(answer, 1) X(frame_ends, 1) \
    X(left, 16) X(right, 16) X(has_decoded, 1) X(decoded, 16)

#define PIN_MEMBER(name, bits) uint32_t name;
typedef struct { MDEC_INPUTS(PIN_MEMBER) } mdec_inputs;
typedef struct { MDEC_OUTPUTS(PIN_MEMBER) } mdec_outputs;
typedef struct { CD_INPUTS(PIN_MEMBER) } cd_inputs;
typedef struct { CD_OUTPUTS(PIN_MEMBER) } cd_outputs;
/* clang-format on */

/* shim.cpp. A block powers on with junk from `seed` in every register that has no initial value. */
typedef struct verilated verilated;

verilated *mdec_rtl_new(uint32_t seed);
verilated *cd_rtl_new(uint32_t seed);
void rtl_free(verilated *block);

/* One rising edge. */
void mdec_rtl_clock(verilated *block, const mdec_inputs *in, mdec_outputs *out);
void cd_rtl_clock(verilated *block, const cd_inputs *in, cd_outputs *out);

/* The first starts an FST file. The second adds the clock just gone to it, with the model's values
 * and the cycle beside the pins. */
void rtl_start_trace(verilated *block, const char *path);
void mdec_rtl_trace(verilated *block, const mdec_outputs *model, uint64_t cycle, bool differs);
void cd_rtl_trace(verilated *block, const cd_outputs *model, uint64_t cycle, bool differs);

#ifdef __cplusplus
}
#endif

#endif
