// Level times table times scale, made odd and clamped. A level comes at most every fourth cycle,
// and is ready three cycles later: one for each product, and one to settle it.
`default_nettype none

module mdec_dequantiser (
    input  wire        clk,
    input  wire        restart,
    input  wire        tick,
    input  wire        stores,
    input  wire [5:0]  position,
    input  wire [5:0]  quant_scale,
    input  wire        is_chroma,
    input  wire [9:0]  level,

    output wire [6:0]  quant_address,
    input  wire [7:0]  quant,

    output wire        is_ready,
    output wire [5:0]  place,       // row * 8 + column
    output reg  [11:0] coefficient  // with one fraction bit
);
    // In octal, so that each entry reads as its row and column. The first position is at the top.
    localparam [383:0] ZIGZAG = {
        48'o00_01_10_20_11_02_03_12, 48'o21_30_40_31_22_13_04_05,
        48'o14_23_32_41_50_60_51_42, 48'o33_24_15_06_07_16_25_34,
        48'o43_52_61_70_71_62_53_44, 48'o35_26_17_27_36_45_54_63,
        48'o72_73_64_55_46_37_47_56, 48'o65_74_75_66_57_67_76_77
    };

    reg [5:0] zigzag [0:63];
    integer i;
    initial begin
        for (i = 0; i < 64; i = i + 1) zigzag[i] = ZIGZAG[6 * (63 - i) +: 6];
    end

    reg        [2:0]  stage;  // a one for each that has a level
    reg        [5:0]  held_position;
    reg signed [9:0]  held_level;
    reg        [13:0] step;
    reg signed [23:0] product;

    wire       is_plain = quant_scale == 6'd0;
    wire [5:0] factor   = held_position == 6'd0 ? 6'd8 : quant_scale;

    assign quant_address = {is_chroma, held_position};
    assign is_ready      = tick && stage[2];
    assign place         = is_plain ? held_position : zigzag[held_position];

    always @(posedge clk) begin
        if (restart) stage <= 3'd0;
        else if (tick) stage <= {stage[1:0], stores};
    end

    always @(posedge clk) begin
        if (stores) {held_position, held_level} <= {position, level};
        if (tick && stage[0]) step <= quant * factor;
        if (tick && stage[1]) product <= held_level * $signed({1'b0, step});
    end

    wire signed [21:0] value = product[23:2];

    always @(*) begin
        if (is_plain) coefficient = {held_level, 2'd0};
        else if (value > 22'sd2047) coefficient = 12'd2047;
        else if (value < -22'sd2047) coefficient = -12'd2047;
        else if (value > 22'sd0) coefficient = (value[11:0] - 12'd1) | 12'd1;
        else coefficient = value[11:0] | {11'd0, value[21]};
    end

    wire unused = &{1'b0, product[1:0]};
endmodule

`default_nettype wire
