// Keeps the samples of Cr and Cb, and turns each of luma into three sums with eight fraction bits,
// which wrap. The chroma's products are made early in the slot, and the sums on its last cycle.
`default_nettype none

module mdec_colour (
    input  wire        clk,
    input  wire        moves,
    input  wire        is_colour,
    input  wire        takes,
    input  wire [2:0]  block,  // 0 to 5: Cr, Cb, Y1 to Y4
    input  wire [5:0]  index,
    input  wire [7:0]  sample,

    output wire        has_pixel,
    output wire [16:0] red,    // which is also grey
    output wire [16:0] green,
    output wire [16:0] blue
);
    reg [7:0] cr_samples [0:63];
    reg [7:0] cb_samples [0:63];

    wire       is_chroma = is_colour && block < 3'd2;
    wire [1:0] quadrant  = block[1:0] - 2'd2;
    wire [5:0] place     = {quadrant[1], index[5:4], quadrant[0], index[2:1]};

    always @(posedge clk) begin
        if (takes && is_chroma && !block[0]) cr_samples[index] <= sample;
        if (takes && is_chroma && block[0]) cb_samples[index] <= sample;
    end

    wire signed [7:0]  cr       = cr_samples[place];
    wire signed [7:0]  cb       = cb_samples[place];
    wire signed [16:0] cr_red   = 17'sd359 * cr;
    wire signed [16:0] cr_green = -17'sd183 * cr;
    wire signed [16:0] cb_green = -17'sd88 * cb;
    wire signed [16:0] cb_blue  = 17'sd454 * cb;

    reg [16:0] to_red, to_green, to_blue;

    always @(posedge clk) begin
        if (moves) begin
            to_red   <= is_colour ? cr_red : 17'd0;
            to_green <= (cb_green & ~17'd31) + (cr_green & ~17'd7);
            to_blue  <= cb_blue;
        end
    end

    wire [16:0] luma = {sample[7], sample, 8'd0};

    assign has_pixel = takes && !is_chroma;
    assign red       = luma + to_red;
    assign green     = luma + to_green;
    assign blue      = luma + to_blue;
endmodule

`default_nettype wire
