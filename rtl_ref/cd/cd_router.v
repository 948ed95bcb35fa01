// Notes each slot's subheader as it goes by, and sends the newest sector to the host, to the ADPCM
// decoder or nowhere. A sector for the host is noticed at `routes`, and becomes the one that the
// data port gives at `announces`. `checks` asks whether the noticed one passes the filter.
`default_nettype none

module cd_router (
    input  wire        clk,
    input  wire        reset,
    input  wire        byte_strobe,
    input  wire [7:0]  drive_byte,
    input  wire [2:0]  incoming,
    input  wire [11:0] offset,
    input  wire [2:0]  newest,

    input  wire        routes,
    input  wire        checks,
    input  wire        announces,
    input  wire        xa_enabled,
    input  wire        filter_enabled,
    input  wire        has_header,
    input  wire [7:0]  filter_file,
    input  wire [7:0]  filter_channel,

    output reg         answer,
    output wire        offers_xa,
    output wire [7:0]  coding,
    output reg  [2:0]  announced,
    output wire        announced_is_mode_1
);
    localparam [11:0] MODE = 12'd15, FILE = 12'd16, CHANNEL = 12'd17, SUBMODE = 12'd18,
                      CODING = 12'd19;

    reg [7:0] is_mode_1, is_mode_2, is_real_time_audio;  // a bit for each slot
    reg [7:0] files [0:7];
    reg [7:0] channels [0:7];
    reg [7:0] codings [0:7];
    reg [2:0] noticed;

    initial is_mode_1 = 8'd0;

    always @(posedge clk) begin
        if (byte_strobe && offset == MODE) begin
            is_mode_1[incoming] <= drive_byte == 8'd1;
            is_mode_2[incoming] <= drive_byte == 8'd2;
        end
        if (byte_strobe && offset == FILE) files[incoming] <= drive_byte;
        if (byte_strobe && offset == CHANNEL) channels[incoming] <= drive_byte;
        if (byte_strobe && offset == SUBMODE)
            is_real_time_audio[incoming] <= drive_byte[6] && drive_byte[2];
        if (byte_strobe && offset == CODING) codings[incoming] <= drive_byte;
    end

    wire [2:0] slot = checks ? noticed : newest;

    wire passes =
        !filter_enabled || (files[slot] == filter_file && channels[slot] == filter_channel);
    wire is_sound = has_header && is_mode_2[newest] && is_real_time_audio[newest];
    wire for_host = !is_sound || (!filter_enabled && !xa_enabled);

    assign offers_xa           = routes && is_sound && xa_enabled && passes;
    assign coding              = codings[newest];
    assign announced_is_mode_1 = is_mode_1[announced];

    always @(posedge clk) begin
        if (reset) begin
            answer    <= 1'b0;
            noticed   <= 3'd0;
            announced <= 3'd0;
        end else begin
            if (routes || checks) answer <= checks ? passes : for_host;
            if (routes && for_host) noticed <= newest;
            if (announces) announced <= noticed;
        end
    end
endmodule

`default_nettype wire
