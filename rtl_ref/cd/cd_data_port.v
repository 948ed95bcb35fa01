// The host's way into a slot: 2048 bytes, or the 2340 after the sync pattern. It gives the buffer
// the address that it will have after each clock, so the host can read on every one.
`default_nettype none

module cd_data_port (
    input  wire        clk,
    input  wire        reset,
    input  wire        requests_data,
    input  wire        drops_data,
    input  wire        read,
    input  wire        whole_sectors,
    input  wire [2:0]  announced,
    input  wire        announced_is_mode_1,

    output wire [2:0]  read_slot,
    output reg  [11:0] read_offset,
    input  wire [7:0]  locked_byte,

    output wire [7:0]  data,
    output wire        has_data
);
    reg        is_open, is_whole;
    reg [2:0]  slot;
    reg [11:0] offset, bytes_left;

    assign has_data  = bytes_left != 12'd0;
    assign data      = is_open ? locked_byte : 8'd0;
    assign read_slot = requests_data ? announced : slot;

    // After the last byte, one a little before it repeats.
    always @(*) begin
        if (requests_data)
            read_offset = whole_sectors ? 12'd12 : announced_is_mode_1 ? 12'd16 : 12'd24;
        else if (read && bytes_left == 12'd1) read_offset = offset - (is_whole ? 12'd3 : 12'd7);
        else read_offset = offset + {11'd0, read && has_data};
    end

    always @(posedge clk) begin
        slot   <= read_slot;
        offset <= read_offset;
        if (reset || drops_data) begin
            is_open    <= 1'b0;
            bytes_left <= 12'd0;
        end else if (requests_data) begin
            is_open    <= 1'b1;
            is_whole   <= whole_sectors;
            bytes_left <= whole_sectors ? 12'd2340 : 12'd2048;
        end else if (read && has_data) begin
            bytes_left <= bytes_left - 12'd1;
        end
    end
endmodule

`default_nettype wire
