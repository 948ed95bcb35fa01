// The output FIFO: six banks of eight words, and one more word in the port. A bank can be read once
// it is complete, and is held until its last word has moved to the port. When there is no room for
// another pixel, `stalled` stops every stage.
`default_nettype none

module mdec_output (
    input  wire              clk,
    input  wire              clear,
    input  wire              start,
    input  wire       [1:0]  depth,
    input  wire              has_pixel,
    input  wire       [2:0]  pixel_nibbles,
    input  wire              has_word,
    input  wire       [31:0] word,
    input  wire              read_data,

    output reg        [31:0] data,  // an empty port repeats its last word
    output reg               port_full,
    output wire              has_unread,
    output wire              has_four_banks,
    output wire              stalled,
    output wire signed [6:0] dma_offset
);
    localparam [8:0] BANK = 9'd64, ROOM = 9'd384;  // nibbles

    reg [31:0] words [0:47];
    reg [5:0]  write_index, read_index;
    reg [8:0]  held;

    wire [8:0] pixel         = {6'd0, pixel_nibbles};
    wire       port_is_free  = !port_full || read_data;
    wire [8:0] with_pixel    = has_pixel ? held + pixel : held;
    wire       frees_bank    = port_is_free && read_index[2:0] == 3'd7;
    wire       fills_port    = port_is_free && with_pixel >= BANK;

    assign has_unread     = held != {3'd0, read_index[2:0], 3'd0};
    assign has_four_banks = held >= 9'd4 * BANK;
    assign stalled        = held + pixel > ROOM && !frees_bank;

    always @(posedge clk) begin
        if (has_word) words[write_index] <= word;
    end

    always @(posedge clk) begin
        if (clear) data <= 32'd0;
        else if (fills_port) data <= words[read_index];
    end

    always @(posedge clk) begin
        if (clear || start) begin
            write_index <= 6'd0;
            read_index  <= 6'd0;
            held        <= 9'd0;
            port_full   <= 1'b0;
        end else begin
            if (has_word) write_index <= write_index == 6'd47 ? 6'd0 : write_index + 6'd1;
            if (fills_port) read_index <= read_index == 6'd47 ? 6'd0 : read_index + 6'd1;
            held      <= frees_bank ? with_pixel - BANK : with_pixel;
            port_full <= fills_port || !port_is_free;
        end
    end

    // Two blocks lie side by side in a macroblock, so DMA1 makes their rows alternate.
    reg [2:0] column;
    reg [3:0] row;

    wire       is_24_bit = !depth[0];
    wire       row_ends  = column == (is_24_bit ? 3'd5 : 3'd3);
    wire [6:0] rows_away = {3'd0, row} - (row[3] ? 7'd15 : 7'd0);

    assign dma_offset = (rows_away << 2) + (is_24_bit ? rows_away << 1 : 7'd0);

    always @(posedge clk) begin
        if (clear || start) begin
            column <= 3'd0;
            row    <= 4'd0;
        end else if (read_data && port_full && depth[1]) begin
            column <= row_ends ? 3'd0 : column + 3'd1;
            row    <= row + {3'd0, row_ends};
        end
    end
endmodule

`default_nettype wire
