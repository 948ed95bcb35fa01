// The run-length decoder. It spends four cycles on each of a block's 64 positions, and on each code
// of padding. `stores` hands the present code's level to the dequantiser.
`default_nettype none

module mdec_run_length (
    input  wire        clk,
    input  wire        restart,
    input  wire        tick,
    input  wire        is_colour,
    input  wire        has_code,
    input  wire [15:0] code,
    input  wire        has_buffer,

    output wire        consume,
    output wire        opens,
    output wire        finishes,
    output wire        stores,
    output wire [5:0]  position,     // of that level, in stream order
    output reg  [5:0]  quant_scale,  // both from the cycle after a block opens
    output wire        is_chroma,
    output wire        block_is_ending
);
    localparam [15:0] END_CODE = 16'hFE00;

    reg       in_block;
    reg       overran;  // a code ran past the last block, and none has opened since
    reg [5:0] reached;
    reg [7:0] countdown;
    reg [2:0] block;

    wire       is_padding = code == END_CODE;
    wire [5:0] room       = 6'd63 - reached;
    wire       overruns   = in_block && code[15:10] >= room;
    wire [5:0] steps      = !in_block ? 6'd1 : overruns ? room : code[15:10] + 6'd1;
    wire       acts       = tick && !restart;

    // With both buffers loaded it still skips padding, but only after a block that was overrun.
    wire takes = acts && countdown == 8'd0 && has_code && (has_buffer || (overran && is_padding));

    // A code that overruns stays, to be read again as the first of the next block.
    assign consume         = takes && !overruns;
    assign opens           = takes && !in_block && !is_padding;
    assign stores          = opens || (consume && in_block);
    assign position        = in_block ? reached + steps : 6'd0;
    assign block_is_ending = reached == 6'd63;
    assign finishes        = acts && countdown == 8'd1 && block_is_ending;
    assign is_chroma       = is_colour && block < 3'd2;

    always @(posedge clk) begin
        if (restart) begin
            in_block  <= 1'b0;
            overran   <= 1'b0;
            reached   <= 6'd0;
            countdown <= 8'd0;
            block     <= 3'd0;
        end else if (takes) begin
            in_block  <= in_block || opens;
            overran   <= overruns || (overran && !opens);
            reached   <= position;
            countdown <= {steps, 2'd0} - 8'd1;
        end else if (finishes) begin
            in_block  <= 1'b0;
            reached   <= 6'd0;
            countdown <= 8'd0;
            block     <= is_colour && block != 3'd5 ? block + 3'd1 : 3'd0;
        end else if (tick && countdown != 8'd0) begin
            countdown <= countdown - 8'd1;
        end
    end

    always @(posedge clk) begin
        if (opens) quant_scale <= code[15:10];
    end
endmodule

`default_nettype wire
