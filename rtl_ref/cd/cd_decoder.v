// The data path of the PlayStation's CD controller: sectors in, and data and sound out. The
// microcontroller, which answers commands and runs the drive, is outside. docs/rtl.md has the
// diagram.
//
// A clock with `tick` high is one CPU cycle. At most one of `host_write`, `host_read`,
// `byte_strobe` and `order_strobe` may be high. It may share its clock with `tick`, and then comes
// first, but not while `frame_ends`. No output depends on an input of the same clock.
`default_nettype none

module cd_decoder (
    input  wire        clk,
    input  wire        reset,
    input  wire        tick,

    // The host, at 1F801800h. Writes to the microcontroller's registers are passed over.
    input  wire        host_write,
    input  wire [1:0]  host_port,
    input  wire [7:0]  host_byte,
    input  wire        host_read,      // of port 2
    output wire [7:0]  data,
    output wire        data_request,   // bit 6 of the status, and the line to DMA3
    output wire        adpcm_busy,     // bit 2
    output wire [1:0]  map_flags,      // bits 3 and 4 of the interrupt flags

    // The drive.
    input  wire        byte_strobe,
    input  wire [7:0]  drive_byte,
    input  wire [15:0] cdda_left,      // both are taken at the end of each frame
    input  wire [15:0] cdda_right,

    // The microcontroller.
    input  wire        order_strobe,
    input  wire [2:0]  order,
    input  wire [18:0] time_left,      // with ROUTE: cycles until the next sector is complete
    output wire        answer,         // after ROUTE and CHECK
    input  wire        double_speed,
    input  wire        xa_enabled,
    input  wire        filter_enabled,
    input  wire        whole_sectors,
    input  wire        has_header,     // the newest sector is not CD-DA
    input  wire        muted,
    input  wire [7:0]  filter_file,
    input  wire [7:0]  filter_channel,
    input  wire [1:0]  phase,          // 0 to 2: which step in three the resampler keeps

    // The SPU. A frame lasts 768 cycles.
    output wire        frame_ends,
    output wire [15:0] left,
    output wire [15:0] right,

    // The ADPCM decoder's own output, for one cycle a sample.
    output wire        has_decoded,
    output wire [15:0] decoded
);
    localparam [2:0] BEGIN = 3'd0, FINISH = 3'd1, ROUTE = 3'd2, CHECK = 3'd3, ANNOUNCE = 3'd4,
                     CDDA = 3'd5, FORGET = 3'd6, SILENCE = 3'd7;

    wire [7:0] ordered = {7'd0, order_strobe} << order;

    wire        requests_data, drops_data, map_write, host_silences, maps, accepts_writes;
    wire        has_waiting, adpcm_starts, map_runs_out, adpcm_muted, has_data;
    wire [7:0]  map_coding;
    wire [31:0] volumes;

    cd_host host (
        .clk, .reset, .write(host_write), .port(host_port), .value(host_byte),
        .has_waiting, .adpcm_starts, .map_runs_out,
        .requests_data, .drops_data, .map_write, .silences(host_silences), .maps, .accepts_writes,
        .map_coding, .volumes, .adpcm_muted, .map_flags
    );

    assign data_request = has_data || (accepts_writes && !has_waiting);

    wire [2:0]  newest, incoming, announced;
    wire [11:0] offset;

    cd_intake intake (
        .clk, .reset, .begins(ordered[BEGIN]), .byte_strobe, .finishes(ordered[FINISH]),
        .newest, .incoming, .offset
    );

    wire       offers_xa, announced_is_mode_1;
    wire [7:0] sector_coding;

    cd_router router (
        .clk, .reset, .byte_strobe, .drive_byte, .incoming, .offset, .newest,
        .routes(ordered[ROUTE]), .checks(ordered[CHECK]), .announces(ordered[ANNOUNCE]),
        .xa_enabled, .filter_enabled, .has_header, .filter_file, .filter_channel,
        .answer, .offers_xa, .coding(sector_coding), .announced, .announced_is_mode_1
    );

    wire [2:0]  read_slot;
    wire [11:0] read_offset;
    wire [7:0]  slot_byte, overwritten, locked_byte;

    cd_buffer buffer (
        .clk, .write(byte_strobe), .write_slot(incoming), .write_offset(offset), .drive_byte,
        .overwritten, .read_slot, .read_offset, .slot_byte
    );

    cd_lock lock (
        .clk, .locks(requests_data), .write(byte_strobe && incoming == read_slot),
        .write_offset(offset), .overwritten, .read_offset, .slot_byte, .locked_byte
    );

    cd_data_port data_port (
        .clk, .reset, .requests_data, .drops_data, .read(host_read), .whole_sectors, .announced,
        .announced_is_mode_1, .read_slot, .read_offset, .locked_byte, .data, .has_data
    );

    wire        accepts_xa, map_takes, sector_starts;
    wire [11:0] map_offset;
    wire [9:0]  cycle;
    wire        plays_cdda, is_first_frame, is_afresh, was_stopped;
    wire        stereo, half_rate, eight_bit;

    cd_player player (
        .clk, .reset, .tick, .offers_xa, .sector_coding, .time_left, .double_speed,
        .offers_cdda(ordered[CDDA]), .map_write(map_write && maps && accepts_writes), .map_coding,
        .forgets(ordered[FORGET]), .silences(ordered[SILENCE] || host_silences),
        .cycle, .frame_ends, .has_waiting, .accepts_xa, .map_takes, .map_offset, .sector_starts,
        .adpcm_starts, .map_runs_out, .adpcm_busy, .plays_cdda, .is_first_frame, .is_afresh,
        .was_stopped, .stereo, .half_rate, .eight_bit
    );

    wire        frame_turns = tick && frame_ends;
    wire [11:0] adpcm_offset;
    wire [7:0]  adpcm_byte;

    cd_sound_memory sound_memory (
        .clk, .reset, .byte_strobe, .offset, .drive_byte, .finishes(ordered[FINISH]), .accepts_xa,
        .map_takes, .map_offset, .host_byte, .sector_starts, .frame_turns, .adpcm_offset,
        .adpcm_byte
    );

    cd_sound sound (
        .clk, .reset, .tick, .cycle, .frame_turns, .phase,
        .plays_adpcm(adpcm_busy), .plays_cdda, .is_first_frame, .is_afresh, .was_stopped,
        .stereo, .half_rate, .eight_bit, .cdda_left, .cdda_right,
        .volumes(muted || (adpcm_muted && !plays_cdda) ? 32'd0 : volumes),
        .adpcm_offset, .adpcm_byte, .has_decoded, .decoded, .left, .right
    );
endmodule

`default_nettype wire
