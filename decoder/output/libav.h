/* FFmpeg's libraries, loaded when they are first needed. Linking them would add their start-up time
 * and memory to every command. */
#ifndef PSXFMV_DECODER_OUTPUT_LIBAV_H
#define PSXFMV_DECODER_OUTPUT_LIBAV_H

#include <psxfmv/report.h>

#ifdef HAVE_AVCODEC
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/channel_layout.h>
#include <libswscale/swscale.h>

#define LIBAV_FUNCTIONS(X)                                                                         \
    X(av_dict_free)                                                                                \
    X(av_dict_parse_string)                                                                        \
    X(av_dict_set)                                                                                 \
    X(av_frame_alloc)                                                                              \
    X(av_frame_free)                                                                               \
    X(av_frame_get_buffer)                                                                         \
    X(av_frame_make_writable)                                                                      \
    X(av_free)                                                                                     \
    X(av_interleaved_write_frame)                                                                  \
    X(av_log_set_level)                                                                            \
    X(av_malloc)                                                                                   \
    X(av_packet_alloc)                                                                             \
    X(av_packet_free)                                                                              \
    X(av_packet_rescale_ts)                                                                        \
    X(av_strerror)                                                                                 \
    X(av_write_trailer)                                                                            \
    X(avcodec_alloc_context3)                                                                      \
    X(avcodec_find_encoder_by_name) X(avcodec_free_context) X(avcodec_open2)                       \
        X(avcodec_parameters_from_context) X(avcodec_receive_packet) X(avcodec_send_frame)         \
            X(avformat_alloc_output_context2) X(avformat_free_context) X(avformat_new_stream)      \
                X(avformat_write_header) X(avio_alloc_context) X(avio_context_free)                \
                    X(sws_freeContext) X(sws_getContext) X(sws_scale)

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
