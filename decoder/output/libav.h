/* FFmpeg's libraries, loaded when they are first needed. Linking them would add their start-up time
 * and memory to every command. */
#ifndef PSXFMV_DECODER_OUTPUT_LIBAV_H
#define PSXFMV_DECODER_OUTPUT_LIBAV_H

#include <psxfmv/report.h>

#ifdef HAVE_AVCODEC
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/channel_layout.h>
#include <libavutil/display.h>
#include <libavutil/pixdesc.h>
#include <libswresample/swresample.h>
#include <libswscale/swscale.h>

#define LIBAV_HAS_CHANNEL_LAYOUTS (LIBAVUTIL_VERSION_INT >= AV_VERSION_INT(57, 28, 100))
#define LIBAV_HAS_CODED_SIDE_DATA (LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100))

/* clang-format off */
#if LIBAV_HAS_CHANNEL_LAYOUTS
#define LIBAV_LAYOUT_FUNCTIONS(X) X(av_channel_layout_default)
#else
#define LIBAV_LAYOUT_FUNCTIONS(X) X(av_get_default_channel_layout)
#endif

#if LIBAV_HAS_CODED_SIDE_DATA
#define LIBAV_SIDE_DATA_FUNCTIONS(X) X(av_packet_side_data_get)
#else
#define LIBAV_SIDE_DATA_FUNCTIONS(X) X(av_stream_get_side_data)
#endif

#define LIBAV_FUNCTIONS(X) \
    X(av_dict_free) X(av_dict_parse_string) X(av_dict_set) X(av_display_rotation_get) \
    X(av_find_best_stream) X(av_frame_alloc) X(av_frame_free) X(av_frame_get_buffer) \
    X(av_frame_make_writable) X(av_frame_move_ref) X(av_frame_unref) X(av_free) \
    X(av_guess_frame_rate) X(av_guess_sample_aspect_ratio) X(av_interleaved_write_frame) \
    X(av_log_set_level) X(av_malloc) X(av_packet_alloc) X(av_packet_free) X(av_packet_rescale_ts) \
    X(av_packet_unref) X(av_pix_fmt_desc_get) X(av_read_frame) X(av_strerror) X(av_write_trailer) \
    X(avcodec_alloc_context3) X(avcodec_find_decoder) X(avcodec_find_encoder_by_name) \
    X(avcodec_free_context) X(avcodec_get_name) X(avcodec_open2) \
    X(avcodec_parameters_from_context) X(avcodec_parameters_to_context) X(avcodec_receive_frame) \
    X(avcodec_receive_packet) X(avcodec_send_frame) X(avcodec_send_packet) \
    X(avformat_alloc_context) X(avformat_alloc_output_context2) X(avformat_close_input) \
    X(avformat_find_stream_info) X(avformat_free_context) X(avformat_new_stream) \
    X(avformat_open_input) X(avformat_write_header) X(avio_alloc_context) X(avio_context_free) \
    X(swr_alloc) X(swr_close) X(swr_convert_frame) X(swr_free) X(swr_is_initialized) \
    X(sws_freeContext) X(sws_getCoefficients) X(sws_getContext) X(sws_scale) \
    X(sws_setColorspaceDetails) X(sws_getCachedContext) X(av_mallocz) X(av_new_packet) \
    X(avcodec_find_decoder_by_name) X(avcodec_flush_buffers) \
    LIBAV_LAYOUT_FUNCTIONS(X) LIBAV_SIDE_DATA_FUNCTIONS(X)
/* clang-format on */

#define LIBAV_POINTER(name) __typeof__(name) *(name);

typedef struct libav {
    LIBAV_FUNCTIONS(LIBAV_POINTER)
} libav;
#else
typedef struct libav libav;
#endif

/* `purpose` is for the error, such as "MKV". */
const libav *psxfmv_libav_load(const char *purpose, psxfmv_report *report);

#endif
