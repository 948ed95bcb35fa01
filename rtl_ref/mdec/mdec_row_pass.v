// The IDCT's second pass: one multiplier, and eight products for the sample in column `x`. The sum
// is rounded and clamped, and reaches `sample` three slots later.
`default_nettype none

module mdec_row_pass (
    input  wire               clk,
    input  wire               moves,
    input  wire        [2:0]  term,
    input  wire        [2:0]  x,
    input  wire signed [12:0] column,

    output wire        [5:0]  scale_address,
    input  wire signed [11:0] scale,

    output reg         [7:0]  sample
);
    reg        [16:0] sum;
    reg        [9:0]  total;  // with one fraction bit
    reg signed [9:0]  rounded;

    wire signed [23:0] product  = column * scale;
    wire        [16:0] next_sum = (term == 3'd0 ? 17'd0 : sum) + product[23:7];

    assign scale_address = {term, x};

    always @(posedge clk) begin
        if (moves) sum <= next_sum;
        if (moves && term == 3'd7) begin
            total   <= next_sum[16:7];
            rounded <= {total[9], total[9:1]} + {9'd0, total[0]};
            sample  <= rounded > 10'sd127 ? 8'h7F : rounded < -10'sd128 ? 8'h80 : rounded[7:0];
        end
    end

    wire unused = &{1'b0, product[6:0]};
endmodule

`default_nettype wire
