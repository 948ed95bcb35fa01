// The input FIFO: 32 words, which fill as a batch and then leave as 64 codes. A short batch leaves
// whole, with the stale words after it. `code` is good while `has_code`, and `consume` takes it.
`default_nettype none

module mdec_input (
    input  wire        clk,
    input  wire        clear,
    input  wire        write_codes,
    input  wire [4:0]  word_index,
    input  wire [31:0] word,
    input  wire        batch_ends,
    input  wire        consume,

    output reg         in_full,
    output wire        has_code,
    output wire [15:0] code
);
    reg [31:0] words [0:31];
    reg [5:0]  next;

    integer i;
    initial begin
        for (i = 0; i < 32; i = i + 1) words[i] = 32'd0;
    end

    // The first code can leave on the clock that completes its batch, even if it comes with it.
    wire [31:0] pair = write_codes && word_index == 5'd0 ? word : words[next[5:1]];
    assign has_code = in_full || (write_codes && batch_ends);
    assign code     = next[0] ? pair[31:16] : pair[15:0];

    always @(posedge clk) begin
        if (write_codes) words[word_index] <= word;
    end

    always @(posedge clk) begin
        if (clear) begin
            in_full <= 1'b0;
            next    <= 6'd0;
        end else begin
            in_full <= has_code && !(consume && next == 6'd63);
            next    <= next + {5'd0, consume};
        end
    end
endmodule

`default_nettype wire
