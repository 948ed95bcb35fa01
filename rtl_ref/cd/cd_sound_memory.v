// A sector plays for longer than the buffer keeps it, so the payload of each also goes into one of
// five banks here. Nothing is copied: the banks change roles.
//
//     incoming <-> newest <-> waiting -> playing -> retired -> waiting
//
// A retired bank is still read for one more frame. `adpcm_byte` follows its offset by a clock.
`default_nettype none

module cd_sound_memory (
    input  wire        clk,
    input  wire        reset,
    input  wire        byte_strobe,
    input  wire [11:0] offset,
    input  wire [7:0]  drive_byte,
    input  wire        finishes,
    input  wire        accepts_xa,
    input  wire        map_takes,
    input  wire [11:0] map_offset,
    input  wire [7:0]  host_byte,
    input  wire        sector_starts,
    input  wire        frame_turns,

    input  wire [11:0] adpcm_offset,
    output reg  [7:0]  adpcm_byte
);
    localparam [11:0] PAYLOAD_AT = 12'd24, PAYLOAD_BYTES = 12'd2304;

    reg [7:0] bytes [0:5*PAYLOAD_BYTES-1];
    reg [2:0] incoming, newest, waiting, playing, retired;
    reg [2:0] decoding;

    always @(posedge clk) begin
        if (reset) {incoming, newest, waiting, playing, retired} <= 15'o01234;
        else if (finishes) {incoming, newest} <= {newest, incoming};
        else if (accepts_xa) {newest, waiting} <= {waiting, newest};
        else if (sector_starts) {waiting, playing, retired} <= {retired, waiting, playing};
        if (frame_turns) decoding <= playing;
    end

    // A bank is nine pages of 256 bytes.
    function automatic [13:0] address(input [2:0] bank, input [11:0] place);
        address = {{bank, bank} + {2'd0, place[11:8]}, place[7:0]};
    endfunction

    wire [11:0] payload_offset = offset - PAYLOAD_AT;
    wire [13:0] write_address =
        map_takes ? address(waiting, map_offset) : address(incoming, payload_offset);
    wire        writes         = map_takes || (byte_strobe && payload_offset < PAYLOAD_BYTES);

    always @(posedge clk) begin
        if (writes) bytes[write_address] <= map_takes ? host_byte : drive_byte;
        adpcm_byte <= bytes[address(decoding, adpcm_offset)];
    end
endmodule

`default_nettype wire
