// The PlayStation's MDEC, cycle for cycle as model/mdec has it. docs/rtl.md has the diagram.
//
// A clock with `tick` high is one CPU cycle: tie it high at 33.8688 MHz, or divide a faster clock.
// At most one of the three strobes may be high, with or without `tick`, and a clock that has both
// acts as the access and then the cycle. No output depends on an input of the same clock, so `data`
// is there to be taken while `read_data` is high.
`default_nettype none

module mdec (
    input  wire              clk,
    input  wire              reset,          // synchronous; as bit 31 of the control register
    input  wire              tick,
    input  wire              write_data,     // 1F801820h
    input  wire              write_control,  // 1F801824h
    input  wire              read_data,      // 1F801820h
    input  wire       [31:0] word,           // that is written
    output wire       [31:0] data,
    output wire       [31:0] status,
    output wire              in_request,     // to DMA0
    output wire              out_request,    // to DMA1
    output wire signed [6:0] dma_offset      // words from its turn to where DMA1 stores `data`
);
    wire clear = reset || (write_control && word[31]);

    wire       start;
    wire       write_codes, write_quant, write_scale, batch_ends;
    wire [4:0] word_index;
    wire [1:0] depth;
    wire       is_signed, bit15;
    wire       in_full, block_is_ending, pipeline_is_working;
    wire       port_full, has_unread, has_four_banks, stalled;
    wire [2:0] colour_block;

    wire is_colour = depth[1];

    mdec_command command (
        .clk, .reset, .clear, .write_data, .write_control, .word,
        .in_full, .is_decoding(block_is_ending || pipeline_is_working), .colour_block,
        .port_full, .has_unread, .has_four_banks,
        .start, .write_codes, .write_quant, .write_scale, .word_index, .batch_ends,
        .depth, .is_signed, .bit15, .status, .in_request, .out_request
    );

    wire [6:0]  quant_address;
    wire [7:0]  quant;
    wire [5:0]  column_scale_address, row_scale_address;
    wire [12:0] column_scale;
    wire [11:0] row_scale;

    mdec_tables tables (
        .clk, .write_quant, .write_scale, .word_index, .word,
        .quant_address, .quant, .column_scale_address, .column_scale, .row_scale_address, .row_scale
    );

    wire        has_code, consume;
    wire [15:0] code;

    mdec_input input_memory (
        .clk, .clear, .write_codes, .word_index, .word, .batch_ends, .consume,
        .in_full, .has_code, .code
    );

    wire       has_buffer, opens, finishes, stores, is_chroma;
    wire [5:0] position, quant_scale;

    mdec_run_length run_length (
        .clk, .restart(clear || start), .tick, .is_colour, .has_code, .code, .has_buffer,
        .consume, .opens, .finishes, .stores, .position, .quant_scale, .is_chroma, .block_is_ending
    );

    wire        coefficient_is_ready;
    wire [5:0]  coefficient_place;
    wire [11:0] new_coefficient;

    mdec_dequantiser dequantiser (
        .clk, .restart(clear || start), .tick, .stores, .position, .quant_scale, .is_chroma,
        .level(code[9:0]), .quant_address, .quant,
        .is_ready(coefficient_is_ready), .place(coefficient_place), .coefficient(new_coefficient)
    );

    wire        block_is_waiting, any_loaded, frees;
    wire [5:0]  coefficient_address;
    wire [11:0] coefficient;

    mdec_blocks blocks (
        .clk, .clear, .opens, .finishes, .write(coefficient_is_ready), .place(coefficient_place),
        .new_coefficient, .frees, .address(coefficient_address),
        .has_buffer, .block_is_waiting, .any_loaded, .coefficient
    );

    wire       moves, slot_ends, column_is_active, colour_is_active, has_block;
    wire [2:0] term;
    wire [5:0] column_index, colour_index;
    wire [3:0] row_index;

    mdec_sequencer sequencer (
        .clk, .clear, .tick, .is_colour, .block_is_waiting, .stalled,
        .moves, .term, .slot_ends, .frees, .column_is_active, .column_index, .row_index,
        .colour_is_active, .colour_index, .colour_block, .has_block
    );

    assign pipeline_is_working = has_block || any_loaded;

    wire [12:0] new_column, column;

    mdec_column_pass column_pass (
        .clk, .moves, .term, .index(column_index), .coefficient_address, .coefficient,
        .scale_address(column_scale_address), .scale(column_scale), .result(new_column)
    );

    mdec_transpose transpose (
        .clk, .write(slot_ends && column_is_active), .write_index(column_index[3:0]), .new_column,
        .read_index({row_index[3], term}), .column
    );

    wire [7:0] sample;

    mdec_row_pass row_pass (
        .clk, .moves, .term, .x(row_index[2:0]), .column,
        .scale_address(row_scale_address), .scale(row_scale), .sample
    );

    wire        has_pixel;
    wire [16:0] red, green, blue;

    mdec_colour colour (
        .clk, .moves, .is_colour, .takes(slot_ends && colour_is_active), .block(colour_block),
        .index(colour_index), .sample, .has_pixel, .red, .green, .blue
    );

    wire [2:0]  pixel_nibbles;
    wire        has_word;
    wire [31:0] packed_word;

    mdec_packer packer (
        .clk, .restart(clear || start), .depth, .is_signed, .bit15, .has_pixel, .red, .green, .blue,
        .pixel_nibbles, .has_word, .word(packed_word)
    );

    mdec_output output_memory (
        .clk, .clear, .start, .depth, .has_pixel, .pixel_nibbles, .has_word, .word(packed_word),
        .read_data, .data, .port_full, .has_unread, .has_four_banks, .stalled, .dma_offset
    );
endmodule

`default_nettype wire
