// What the bench drives: the block's own pins, and more that only show in a trace.
`default_nettype none

module cd_bench (
    input  wire        clk,
    input  wire        reset,
    input  wire        tick,
    input  wire        host_write,
    input  wire [1:0]  host_port,
    input  wire [7:0]  host_byte,
    input  wire        host_read,
    input  wire        byte_strobe,
    input  wire [7:0]  drive_byte,
    input  wire [15:0] cdda_left,
    input  wire [15:0] cdda_right,
    input  wire        order_strobe,
    input  wire [2:0]  order,
    input  wire [18:0] time_left,
    input  wire        double_speed,
    input  wire        xa_enabled,
    input  wire        filter_enabled,
    input  wire        whole_sectors,
    input  wire        has_header,
    input  wire        muted,
    input  wire [7:0]  filter_file,
    input  wire [7:0]  filter_channel,
    input  wire [1:0]  phase,
    output wire [7:0]  data,
    output wire        data_request,
    output wire        adpcm_busy,
    output wire [1:0]  map_flags,
    output wire        answer,
    output wire        frame_ends,
    output wire [15:0] left,
    output wire [15:0] right,
    output wire        has_decoded,
    output wire [15:0] decoded,

    input  wire [63:0] cycle,
    input  wire        differs,
    input  wire [7:0]  model_data,
    input  wire        model_data_request,
    input  wire        model_adpcm_busy,
    input  wire [1:0]  model_map_flags,
    input  wire        model_answer,
    input  wire        model_frame_ends,
    input  wire [15:0] model_left,
    input  wire [15:0] model_right,
    input  wire        model_has_decoded,
    input  wire [15:0] model_decoded
);
    cd_decoder dut (
        .clk, .reset, .tick, .host_write, .host_port, .host_byte, .host_read, .byte_strobe,
        .drive_byte, .cdda_left, .cdda_right, .order_strobe, .order, .time_left, .double_speed,
        .xa_enabled, .filter_enabled, .whole_sectors, .has_header, .muted, .filter_file,
        .filter_channel, .phase, .data, .data_request, .adpcm_busy, .map_flags, .answer,
        .frame_ends, .left, .right, .has_decoded, .decoded
    );

    wire unused = &{
        1'b0, cycle, differs, model_data, model_data_request, model_adpcm_busy, model_map_flags,
        model_answer, model_frame_ends, model_left, model_right, model_has_decoded, model_decoded
    };
endmodule

`default_nettype wire
