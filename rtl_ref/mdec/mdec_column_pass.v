// The IDCT's first pass: one multiplier, and eight products for the result at `index`, which is
// y * 8 + u. Each product is cut before it is added. `result` is good while `term` is 7.
`default_nettype none

module mdec_column_pass (
    input  wire               clk,
    input  wire               moves,
    input  wire        [2:0]  term,
    input  wire        [5:0]  index,

    output wire        [5:0]  coefficient_address,
    input  wire signed [11:0] coefficient,
    output wire        [5:0]  scale_address,
    input  wire signed [12:0] scale,

    output wire        [12:0] result
);
    reg [16:0] sum;

    wire signed [23:0] product  = coefficient * scale;
    wire        [16:0] next_sum = (term == 3'd0 ? 17'd0 : sum) + product[23:7];

    assign coefficient_address = {term, index[2:0]};
    assign scale_address       = {term, index[5:3]};
    assign result              = next_sum[16:4];

    always @(posedge clk) begin
        if (moves) sum <= next_sum;
    end

    wire unused = &{1'b0, product[6:0]};
endmodule

`default_nettype wire
