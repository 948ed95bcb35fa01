// The resampler's first filter, up to 132,300 Hz: 16 taps, with a row of weights for each seventh
// of an input. A step takes any new input in beats 0 to 15, and weighs each side in 16 more.
`default_nettype none

module xa_interpolator (
    input  wire        clk,
    input  wire        stops,
    input  wire        works,
    input  wire [5:0]  beat,
    input  wire        half_rate,
    input  wire        stereo,

    output wire        wants_input,
    input  wire        has_sample,
    input  wire        is_right,
    input  wire [15:0] sample,

    output wire [15:0] left,
    output wire [15:0] right
);
    // The filter is symmetric. These are in 256ths, from its middle outwards, a seventh apart.
    localparam SIDE = 45;
    localparam [9*SIDE-1:0] RESPONSE = {
        9'sd252, 9'sd242, 9'sd214, 9'sd173, 9'sd123, 9'sd71, 9'sd24, -9'sd13, -9'sd37,
        -9'sd48, -9'sd46, -9'sd36, -9'sd20, -9'sd4, 9'sd10, 9'sd19, 9'sd23, 9'sd21,
        9'sd15, 9'sd7, -9'sd1, -9'sd7, -9'sd11, -9'sd11, -9'sd9, -9'sd6, -9'sd2,
        9'sd2, 9'sd4, 9'sd5, 9'sd5, 9'sd4, 9'sd2, 9'sd0, -9'sd1, -9'sd2,
        -9'sd2, -9'sd2, -9'sd1, 9'sd0, 9'sd0, 9'sd1, 9'sd1, 9'sd1, 9'sd1
    };

    // By seventh, and then by tap from the oldest. The middle is 53 sevenths on from the oldest.
    reg [8:0] weights [0:127];
    integer i;
    initial begin
        for (i = 0; i < 128; i = i + 1) weights[i] = weight_at(53 + i / 16 - 7 * (i % 16));
    end

    function automatic [8:0] weight_at(input integer sevenths);
        weight_at = sevenths <= -SIDE || sevenths >= SIDE ? 9'd0
                  : RESPONSE[9 * (SIDE - 1 - (sevenths < 0 ? -sevenths : sevenths)) +: 9];
    endfunction

    reg [15:0] left_inputs [0:15];
    reg [15:0] right_inputs [0:15];
    reg [3:0]  oldest;
    reg [4:0]  missing;  // inputs from before the last stop, which count as zeros
    reg [3:0]  seventh;

    assign wants_input = seventh >= 4'd7;

    always @(posedge clk) begin
        if (has_sample && !is_right) left_inputs[oldest] <= sample;
        if (has_sample && (is_right || !stereo)) right_inputs[oldest] <= sample;
    end

    always @(posedge clk) begin
        if (stops) begin
            oldest  <= 4'd0;
            missing <= 5'd16;
            seventh <= 4'd7;
        end else if (works && beat == 6'd15 && wants_input) begin
            oldest  <= oldest + 4'd1;
            missing <= missing - {4'd0, missing != 5'd0};
            seventh <= seventh - 4'd7;
        end else if (works && beat == 6'd48) begin
            seventh <= seventh + (half_rate ? 4'd1 : 4'd2);
        end
    end

    wire        [3:0]  tap     = beat[3:0];
    wire        [3:0]  place   = oldest + tap;
    wire signed [15:0] value =
        {1'b0, tap} < missing ? 16'd0 : beat[5] ? right_inputs[place] : left_inputs[place];
    wire signed [8:0]  weight  = weights[{seventh[2:0], tap}];
    wire signed [24:0] product = value * weight;

    // Each product keeps four of its eight fraction bits.
    reg [20:0] left_sum, right_sum;

    always @(posedge clk) begin
        if (works && beat == 6'd0) {left_sum, right_sum} <= 42'd0;
        if (works && beat[5:4] == 2'd1) left_sum <= left_sum + product[24:4];
        if (works && beat[5:4] == 2'd2) right_sum <= right_sum + product[24:4];
    end

    cd_saturate #(.WIDTH(17)) saturate_left (.value(left_sum[20:4]), .clamped(left));
    cd_saturate #(.WIDTH(17)) saturate_right (.value(right_sum[20:4]), .clamped(right));

    wire unused = &{1'b0, product[3:0]};
endmodule

`default_nettype wire
