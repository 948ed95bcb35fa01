// Rounds each sum once, straight to its field, and gathers the pixels into words from the low end.
`default_nettype none

module mdec_packer (
    input  wire        clk,
    input  wire        restart,
    input  wire [1:0]  depth,
    input  wire        is_signed,
    input  wire        bit15,
    input  wire        has_pixel,
    input  wire [16:0] red,
    input  wire [16:0] green,
    input  wire [16:0] blue,

    output reg  [2:0]  pixel_nibbles,
    output wire        has_word,
    output wire [31:0] word
);
    localparam [1:0] DEPTH_4 = 2'd0, DEPTH_8 = 2'd1, DEPTH_24 = 2'd2;

    // A field of any width lies at the top of this byte.
    wire [17:0] half = depth == DEPTH_4 ? 18'd2048 : &depth ? 18'd1024 : 18'd128;

    function automatic [7:0] field(input [16:0] sum, input [17:0] rounding, input keeps_sign);
        reg signed [17:0] rounded;
        begin
            rounded = {sum[16], sum} + rounding;
            field   = rounded > 18'sd32767 ? 8'h7F : rounded < -18'sd32768 ? 8'h80 : rounded[15:8];
            field   = field ^ {!keeps_sign, 7'd0};
        end
    endfunction

    wire [7:0] r = field(red, half, is_signed);
    wire [7:0] g = field(green, half, is_signed);
    wire [7:0] b = field(blue, half, is_signed);

    reg [23:0] pixel;

    always @(*) begin
        case (depth)
            DEPTH_4:  {pixel_nibbles, pixel} = {3'd1, 20'd0, r[7:4]};
            DEPTH_8:  {pixel_nibbles, pixel} = {3'd2, 16'd0, r};
            DEPTH_24: {pixel_nibbles, pixel} = {3'd6, b, g, r};
            default:  {pixel_nibbles, pixel} = {3'd4, 8'd0, bit15, b[7:3], g[7:3], r[7:3]};
        endcase
    end

    reg [27:0] gathered;
    reg [2:0]  nibbles;

    wire [47:0] joined       = {20'd0, gathered} | {24'd0, pixel} << {nibbles, 2'd0};
    wire [3:0]  next_nibbles = {1'b0, nibbles} + {1'b0, pixel_nibbles};

    assign has_word = has_pixel && next_nibbles[3];
    assign word     = joined[31:0];

    always @(posedge clk) begin
        if (restart) begin
            gathered <= 28'd0;
            nibbles  <= 3'd0;
        end else if (has_pixel) begin
            gathered <= has_word ? {12'd0, joined[47:32]} : joined[27:0];
            nibbles  <= next_nibbles[2:0];
        end
    end
endmodule

`default_nettype wire
