// The host's registers that belong to the data path: the bank, the requests, the sound map's coding
// and flags, and the volumes.
`default_nettype none

module cd_host (
    input  wire        clk,
    input  wire        reset,
    input  wire        write,
    input  wire [1:0]  port,
    input  wire [7:0]  value,

    input  wire        has_waiting,
    input  wire        adpcm_starts,
    input  wire        map_runs_out,

    output wire        requests_data,
    output wire        drops_data,
    output wire        map_write,
    output wire        silences,
    output reg         maps,
    output reg         accepts_writes,
    output reg  [7:0]  map_coding,
    output reg  [31:0] volumes,    // from the low byte: L to L, L to R, R to R, R to L
    output reg         adpcm_muted,
    output reg  [1:0]  map_flags   // from the low bit: it has run out; there is room
);
    // The bank, and then the port.
    localparam [3:0] CONTROL = 4'b00_11, MAP_DATA = 4'b01_01, CLEAR = 4'b01_11, CODING = 4'b10_01,
                     LEFT_TO_LEFT = 4'b10_10, LEFT_TO_RIGHT = 4'b10_11, RIGHT_TO_RIGHT = 4'b11_01,
                     RIGHT_TO_LEFT = 4'b11_10, SOUND_CONTROL = 4'b11_11;
    localparam [31:0] STRAIGHT = 32'h00_80_00_80;

    reg [1:0]  bank;
    reg        wants_data;
    reg [31:0] next_volumes;

    wire [15:0] written      = {15'd0, write} << {bank, port};
    wire        resets_ports = written[CLEAR] && value[7];

    assign requests_data = written[CONTROL] && value[7] && !wants_data;
    assign drops_data    = (written[CONTROL] && !value[7]) || resets_ports;
    assign map_write     = written[MAP_DATA];
    assign silences      = (written[CLEAR] && value[5]) || resets_ports;

    wire has_room =
        (adpcm_starts && maps) || (written[CONTROL] && value[5] && !maps && !has_waiting);

    always @(posedge clk) begin
        if (reset || resets_ports) begin
            {wants_data, accepts_writes, maps} <= 3'd0;
            map_flags <= 2'd0;
        end else begin
            if (written[CONTROL]) {wants_data, accepts_writes, maps} <= value[7:5];
            map_flags <=
                written[CLEAR] ? map_flags & ~value[4:3] : map_flags | {has_room, map_runs_out};
        end
    end

    always @(posedge clk) begin
        if (reset) begin
            bank         <= 2'd0;
            map_coding   <= 8'd0;
            next_volumes <= STRAIGHT;
            volumes      <= STRAIGHT;
            adpcm_muted  <= 1'b0;
        end else begin
            if (write && port == 2'd0) bank <= value[1:0];
            if (written[CODING]) map_coding <= value;
            if (written[LEFT_TO_LEFT]) next_volumes[7:0] <= value;
            if (written[LEFT_TO_RIGHT]) next_volumes[15:8] <= value;
            if (written[RIGHT_TO_RIGHT]) next_volumes[23:16] <= value;
            if (written[RIGHT_TO_LEFT]) next_volumes[31:24] <= value;
            if (written[SOUND_CONTROL]) adpcm_muted <= value[0];
            if (written[SOUND_CONTROL] && value[5]) volumes <= next_volumes;
        end
    end
endmodule

`default_nettype wire
