// The volume matrix: four products in four beats, with 128 as a whole volume.
`default_nettype none

module cd_volume (
    input  wire        clk,
    input  wire        works,
    input  wire [1:0]  beat,
    input  wire [31:0] volumes,  // from the low byte: L to L, L to R, R to R, R to L
    input  wire [15:0] left_in,
    input  wire [15:0] right_in,

    output wire [15:0] left,
    output wire [15:0] right
);
    reg [24:0] left_sum, right_sum;

    wire signed [15:0] sample  = beat[1] ? right_in : left_in;
    wire signed [8:0]  volume  = {1'b0, volumes[{beat, 3'd0} +: 8]};
    wire signed [24:0] product = sample * volume;

    always @(posedge clk) begin
        if (works) begin
            case (beat)
                2'd0:    left_sum <= product;
                2'd1:    right_sum <= product;
                2'd2:    right_sum <= right_sum + product;
                default: left_sum <= left_sum + product;
            endcase
        end
    end

    cd_saturate #(.WIDTH(18)) saturate_left (.value(left_sum[24:7]), .clamped(left));
    cd_saturate #(.WIDTH(18)) saturate_right (.value(right_sum[24:7]), .clamped(right));
endmodule

`default_nettype wire
