// The memory between the two passes. The first works along columns but finishes a row at a time,
// and the second is one row behind, so two rows of eight are all that it needs.
`default_nettype none

module mdec_transpose (
    input  wire        clk,
    input  wire        write,
    input  wire [3:0]  write_index,  // the row's lowest bit, and then the column
    input  wire [12:0] new_column,
    input  wire [3:0]  read_index,
    output wire [12:0] column
);
    reg [12:0] rows [0:15];

    assign column = rows[read_index];

    always @(posedge clk) begin
        if (write) rows[write_index] <= new_column;
    end
endmodule

`default_nettype wire
