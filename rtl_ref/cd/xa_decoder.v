// XA-ADPCM, a sample for each side in 16 beats. In each eight: fetch the parameters, fetch the
// residual, two products, and the sum. `sample` is good for the cycle in which `has_sample` is
// high.
`default_nettype none

module xa_decoder (
    input  wire        clk,
    input  wire        reset,
    input  wire        tick,
    input  wire        rewinds,
    input  wire        forgets,
    input  wire        works,
    input  wire [3:0]  beat,
    input  wire        stereo,
    input  wire        eight_bit,

    output wire [11:0] offset,
    input  wire [7:0]  adpcm_byte,

    output reg         has_sample,
    output reg         is_right,
    output reg  [15:0] sample
);
    // A group is 16 bytes of parameters and 28 words. Each word has one sample of each unit.
    reg [4:0] group;
    reg [2:0] first_unit;
    reg [4:0] word;

    wire       side      = beat[3];
    wire [2:0] unit      = first_unit + {2'd0, side};
    wire [3:0] next_unit = {1'b0, first_unit} + (stereo ? 4'd2 : 4'd1);
    wire       decodes   = works && (stereo || !side);

    assign offset = {group, beat[1] ? {word + 5'd4, eight_bit ? unit[1:0] : unit[2:1]}
                                    : {4'd0, unit} + 7'd4};

    always @(posedge clk) begin
        if (rewinds) begin
            {group, first_unit, word} <= 13'd0;
        end else if (works && beat == 4'd15) begin
            if (word != 5'd27) word <= word + 5'd1;
            else if (next_unit != (eight_bit ? 4'd4 : 4'd8)) {first_unit, word} <=
                {next_unit[2:0], 5'd0};
            else {group, first_unit, word} <= {group + 5'd1, 8'd0};
        end
    end

    reg        [1:0]  filter;
    reg        [3:0]  shift;
    reg signed [15:0] residual;
    reg signed [23:0] prediction;
    reg        [31:0] left_history, right_history;  // the older sample, and then the newer
    reg signed [7:0]  weight;

    wire [31:0] history = side ? right_history : left_history;

    always @(*) begin
        case ({beat[0], filter})
            3'b0_01: weight = 8'sd60;
            3'b0_10: weight = 8'sd115;
            3'b0_11: weight = 8'sd98;
            3'b1_10: weight = -8'sd52;
            3'b1_11: weight = -8'sd55;
            default: weight = 8'sd0;
        endcase
    end

    wire        [3:0]  nibble  = unit[0] ? adpcm_byte[7:4] : adpcm_byte[3:0];
    wire signed [15:0] field   = eight_bit ? {adpcm_byte, 8'd0} : {nibble, 12'd0};
    wire signed [15:0] earlier = beat[0] ? history[31:16] : history[15:0];
    wire signed [23:0] product = earlier * weight;
    wire        [18:0] sum     = {prediction[23], prediction[23:6]} + {{3{residual[15]}}, residual};
    wire        [15:0] clamped;

    cd_saturate #(.WIDTH(19)) saturate (.value(sum), .clamped);

    always @(posedge clk) begin
        if (decodes) begin
            case (beat[2:0])
                3'd1: {filter, shift} <=
                    {adpcm_byte[5:4], adpcm_byte[3:0] > 4'd12 ? 4'd9 : adpcm_byte[3:0]};
                3'd3: residual <= field >>> shift;
                3'd4: prediction <= product + 24'sd32;
                3'd5: prediction <= prediction + product;
                default: ;
            endcase
        end
    end

    wire finishes = decodes && beat[2:0] == 3'd6;

    always @(posedge clk) begin
        if (reset) has_sample <= 1'b0;
        else if (tick) has_sample <= finishes;
        if (finishes) {is_right, sample} <= {side, clamped};
        if (forgets) {left_history, right_history} <= 64'd0;
        else if (finishes && side) right_history <= {history[15:0], clamped};
        else if (finishes) left_history <= {history[15:0], clamped};
    end
endmodule

`default_nettype wire
