// Eight slots of 2352 bytes. `slot_byte` is what the last clock's read address held, and
// `overwritten` what its write replaced.
`default_nettype none

module cd_buffer (
    input  wire        clk,
    input  wire        write,
    input  wire [2:0]  write_slot,
    input  wire [11:0] write_offset,
    input  wire [7:0]  drive_byte,
    output reg  [7:0]  overwritten,

    input  wire [2:0]  read_slot,
    input  wire [11:0] read_offset,
    output reg  [7:0]  slot_byte
);
    localparam BYTES = 8 * 2352;

    reg [7:0] bytes [0:BYTES-1];

    // Block RAM starts as zeros, and a synthesiser would take minutes to unroll this.
`ifndef SYNTHESIS
    integer i;
    initial begin
        for (i = 0; i < BYTES; i = i + 1) bytes[i] = 8'd0;
    end
`endif

    // The slots are interleaved, so that an address needs no multiplier.
    wire [14:0] write_address = {write_offset, write_slot};
    wire [14:0] read_address  = {read_offset, read_slot};

    // The lock supplies a byte that is read as it is written, so one two-port RAM will do.
    always @(posedge clk) begin
        if (write) bytes[write_address] <= drive_byte;
        overwritten <= bytes[write_address];
        slot_byte   <= write && write_address == read_address ? 8'bx : bytes[read_address];
    end
endmodule

`default_nettype wire
