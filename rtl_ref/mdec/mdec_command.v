// The command and control registers, the status and the two request lines. A word at the data port
// is a parameter while any are due, and otherwise a command, which is lost if the chip is busy.
`default_nettype none

module mdec_command (
    input  wire        clk,
    input  wire        reset,
    input  wire        clear,
    input  wire        write_data,
    input  wire        write_control,
    input  wire [31:0] word,

    input  wire        in_full,
    input  wire        is_decoding,
    input  wire [2:0]  colour_block,  // 0 to 5: Cr, Cb, Y1 to Y4
    input  wire        port_full,
    input  wire        has_unread,
    input  wire        has_four_banks,

    output wire        start,
    output wire        write_codes,
    output wire        write_quant,
    output wire        write_scale,
    output reg  [4:0]  word_index,
    output wire        batch_ends,
    output reg  [1:0]  depth,         // 4, 8, 24 or 15 bits
    output reg         is_signed,
    output reg         bit15,
    output wire [31:0] status,
    output wire        in_request,
    output wire        out_request
);
    localparam [2:0] DECODE = 3'd1, SET_QUANT = 3'd2, SET_SCALE = 3'd3;

    reg [2:0]  opcode;
    reg [15:0] words_left;  // less one
    reg        receiving;
    reg        in_enabled, out_enabled;

    wire is_decoded = !receiving && !in_full && !is_decoding;
    wire busy       = !is_decoded || port_full || colour_block != 3'd0;
    wire takes      = write_data && receiving && !in_full;
    wire is_last    = words_left == 16'd0;

    assign start       = write_data && !busy;
    assign write_codes = takes && opcode == DECODE;
    assign write_quant = takes && opcode == SET_QUANT;
    assign write_scale = takes && opcode == SET_SCALE;
    assign batch_ends  = is_last || word_index == 5'd31;

    // The request sees only 15 bits of the count, so it stops for good with 8000h words to go.
    assign in_request  = in_enabled && receiving && !in_full && words_left != 16'h7FFF;
    assign out_request = out_enabled && (has_four_banks || (is_decoded && has_unread));

    wire [2:0] block_field = colour_block < 3'd2 ? colour_block + 3'd4 : colour_block - 3'd2;
    assign status = {!port_full, in_full, busy, in_request, out_request, depth, is_signed, bit15,
                     4'd0, block_field, words_left};

    always @(posedge clk) begin
        if (clear) begin
            {opcode, depth, is_signed, bit15} <= 7'd0;
            words_left <= 16'd0;
            receiving  <= 1'b0;
            word_index <= 5'd0;
        end else if (start) begin
            {opcode, depth, is_signed, bit15} <= word[31:25];
            case (word[31:29])
                DECODE:    {receiving, words_left} <= {word[15:0] != 16'd0, word[15:0] - 16'd1};
                SET_QUANT: {receiving, words_left} <= {1'b1, word[0] ? 16'd31 : 16'd15};
                SET_SCALE: {receiving, words_left} <= {1'b1, 16'd31};
                default:   {receiving, words_left} <= {1'b0, word[15:0]};
            endcase
        end else if (takes) begin
            receiving  <= !is_last;
            words_left <= words_left - 16'd1;
            word_index <= batch_ends ? 5'd0 : word_index + 5'd1;
        end
    end

    always @(posedge clk) begin
        if (reset) {in_enabled, out_enabled} <= 2'b00;
        else if (write_control) {in_enabled, out_enabled} <= word[30:29];
    end

    wire unused = &{1'b0, word[24:16]};
endmodule

`default_nettype wire
