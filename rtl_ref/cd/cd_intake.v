// Says where each byte from the drive belongs. A sector is `begins`, 2352 bytes and `finishes`; one
// that is cut short leaves its bytes in the slot, and the next starts over them.
`default_nettype none

module cd_intake (
    input  wire        clk,
    input  wire        reset,
    input  wire        begins,
    input  wire        byte_strobe,
    input  wire        finishes,

    output reg  [2:0]  newest,
    output wire [2:0]  incoming,
    output reg  [11:0] offset
);
    assign incoming = newest + 3'd1;

    always @(posedge clk) begin
        if (reset) newest <= 3'd0;
        else if (finishes) newest <= incoming;
    end

    always @(posedge clk) begin
        if (reset || begins) offset <= 12'd0;
        else if (byte_strobe) offset <= offset + 12'd1;
    end
endmodule

`default_nettype wire
