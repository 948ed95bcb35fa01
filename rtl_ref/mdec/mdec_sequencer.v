// Moves both IDCT passes and the colour stage in step. A sample takes a slot of eight cycles, and a
// block's age counts slots:
//
//     age           0         8     11                         64       72    75
//     first pass    |--- columns ------------------------------|
//     second pass             |--- samples ------------------------------|
//     colour                        |--- pixels -------------------------------|
//
// The head is the block in the first pass, and the tail the one that has left it.
`default_nettype none

module mdec_sequencer (
    input  wire       clk,
    input  wire       clear,
    input  wire       tick,
    input  wire       is_colour,
    input  wire       block_is_waiting,
    input  wire       stalled,

    output wire       moves,
    output reg  [2:0] term,          // the cycle within the slot
    output wire       slot_ends,
    output wire       frees,
    output wire       column_is_active,
    output reg  [5:0] column_index,  // the head's age
    output wire [3:0] row_index,     // the low bits of its sample's
    output wire       colour_is_active,
    output wire [5:0] colour_index,
    output reg  [2:0] colour_block,  // 0 to 5: Cr, Cb, Y1 to Y4
    output wire       has_block
);
    localparam [5:0] ROW_DELAY = 6'd8, COLOUR_DELAY = 6'd11;

    reg       has_head, has_tail;
    reg [3:0] tail_age;  // less 64

    wire [5:0] tail_slots = {2'd0, tail_age};
    wire       admits     = tick && block_is_waiting && term == 3'd0;

    assign has_block        = has_head || has_tail;
    assign column_is_active = has_head || admits;
    assign moves            = tick && !stalled && (column_is_active || has_tail);
    assign slot_ends        = moves && term == 3'd7;
    assign frees            = slot_ends && column_index == 6'd63;
    assign row_index =
        (has_tail && tail_slots < ROW_DELAY ? tail_age : column_index[3:0]) - ROW_DELAY[3:0];
    assign colour_is_active = has_tail || column_index >= COLOUR_DELAY;
    assign colour_index     = (has_tail ? tail_slots : column_index) - COLOUR_DELAY;

    always @(posedge clk) begin
        if (clear) begin
            has_head     <= 1'b0;
            has_tail     <= 1'b0;
            term         <= 3'd0;
            column_index <= 6'd0;
            tail_age     <= 4'd0;
            colour_block <= 3'd0;
        end else begin
            has_head <= column_is_active && !frees;
            term     <= term + {2'd0, moves};
            if (slot_ends && has_head) column_index <= column_index + 6'd1;
            if (frees) begin
                has_tail <= 1'b1;
                tail_age <= 4'd0;
            end else if (slot_ends && has_tail) begin
                tail_age <= tail_age + 4'd1;
                if (colour_index == 6'd63) begin
                    has_tail     <= 1'b0;
                    colour_block <= is_colour && colour_block != 3'd5 ? colour_block + 3'd1 : 3'd0;
                end
            end
        end
    end
endmodule

`default_nettype wire
