// The quant and scale tables. A reset keeps them, and each read is answered in the same clock.
`default_nettype none

module mdec_tables (
    input  wire        clk,
    input  wire        write_quant,
    input  wire        write_scale,
    input  wire [4:0]  word_index,
    input  wire [31:0] word,

    input  wire [6:0]  quant_address,         // luma and then chroma, in stream order
    output wire [7:0]  quant,
    input  wire [5:0]  column_scale_address,  // frequency * 8 + position
    output wire [12:0] column_scale,
    input  wire [5:0]  row_scale_address,
    output wire [11:0] row_scale
);
    reg [31:0] quant_words [0:31];
    // Each pass has its own copy, of the bits that it sees.
    reg [25:0] column_pairs [0:31];
    reg [23:0] row_pairs [0:31];

    integer i;
    initial begin
        for (i = 0; i < 32; i = i + 1) begin
            quant_words[i]  = 32'd0;
            column_pairs[i] = 26'd0;
            row_pairs[i]    = 24'd0;
        end
    end

    always @(posedge clk) begin
        if (write_quant) quant_words[word_index] <= word;
        if (write_scale) begin
            column_pairs[word_index] <= {word[31:19], word[15:3]};
            row_pairs[word_index]    <= {word[31:20], word[15:4]};
        end
    end

    wire [31:0] quant_word  = quant_words[quant_address[6:2]];
    wire [25:0] column_pair = column_pairs[column_scale_address[5:1]];
    wire [23:0] row_pair    = row_pairs[row_scale_address[5:1]];

    assign quant        = quant_word[{quant_address[1:0], 3'd0} +: 8];
    assign column_scale = column_scale_address[0] ? column_pair[25:13] : column_pair[12:0];
    assign row_scale    = row_scale_address[0] ? row_pair[23:12] : row_pair[11:0];
endmodule

`default_nettype wire
