// The resampler's second filter, down to 44,100 Hz: 48 taps over the steps that it `keeps`. The
// newest step is still between the two filters, so it is not weighed yet, and a stop clears it.
`default_nettype none

module xa_decimator (
    input  wire        clk,
    input  wire        reset,
    input  wire        stops,
    input  wire        keeps,
    input  wire [31:0] step,  // right, and then left
    input  wire        works,
    input  wire        is_right,
    input  wire [5:0]  tap,   // from the oldest
    input  wire [1:0]  phase,

    output wire [15:0] left,
    output wire [15:0] right
);
    // In 256ths, from the middle outwards. The middle is tap 24.
    localparam [8*25-1:0] RESPONSE = {
        8'sd87, 8'sd70, 8'sd32, -8'sd4, -8'sd18, -8'sd11, 8'sd4, 8'sd10, 8'sd5,
        -8'sd3, -8'sd6, -8'sd3, 8'sd3, 8'sd4, 8'sd1, -8'sd2, -8'sd2,
        8'sd0, 8'sd1, 8'sd1, 8'sd0, -8'sd1, -8'sd1, 8'sd1, 8'sd0
    };

    reg [7:0]  weights [0:63];
    reg [31:0] steps [0:63];
    reg [5:0]  newest;

    integer i;
    initial begin
        for (i = 0; i < 64; i = i + 1) begin
            weights[i] = i < 48 ? RESPONSE[8 * (i < 24 ? i : 48 - i) +: 8] : 8'd0;
            steps[i]   = 32'd0;
        end
    end

    wire [5:0] next_newest = newest + {5'd0, keeps};

    always @(posedge clk) begin
        if (keeps || stops) steps[next_newest] <= keeps ? step : 32'd0;
        newest <= reset ? 6'd0 : next_newest;
    end

    wire        [5:0]  place   = newest - 6'd48 - {4'd0, phase} + tap;
    wire        [31:0] both    = steps[place];
    wire signed [15:0] value   = is_right ? both[31:16] : both[15:0];
    wire signed [7:0]  weight  = weights[tap];
    wire signed [24:0] product = value * weight;

    // Each product keeps four of its eight fraction bits, and the sum starts from a half.
    reg [20:0] left_sum, right_sum;

    always @(posedge clk) begin
        if (keeps) {left_sum, right_sum} <= {21'd8, 21'd8};
        if (works && !is_right) left_sum <= left_sum + product[24:4];
        if (works && is_right) right_sum <= right_sum + product[24:4];
    end

    cd_saturate #(.WIDTH(17)) saturate_left (.value(left_sum[20:4]), .clamped(left));
    cd_saturate #(.WIDTH(17)) saturate_right (.value(right_sum[20:4]), .clamped(right));

    wire unused = &{1'b0, product[3:0]};
endmodule

`default_nettype wire
