// Two buffers of 64 coefficients. The dequantiser fills one between `opens` and `finishes`, while
// the first pass reads the other until `frees`. A flag for each place saves clearing the zeros.
`default_nettype none

module mdec_blocks (
    input  wire        clk,
    input  wire        clear,
    input  wire        opens,
    input  wire        finishes,
    input  wire        write,
    input  wire [5:0]  place,
    input  wire [11:0] new_coefficient,
    input  wire        frees,
    input  wire [5:0]  address,

    output wire        has_buffer,
    output wire        block_is_waiting,
    output wire        any_loaded,
    output wire [11:0] coefficient
);
    reg [11:0]  coefficients [0:127];
    reg [127:0] is_written;
    reg [1:0]   loaded;
    reg         filling, reading;

    assign has_buffer       = !loaded[filling];
    assign block_is_waiting = loaded[reading];
    assign any_loaded       = |loaded;
    assign coefficient =
        is_written[{reading, address}] ? coefficients[{reading, address}] : 12'd0;

    always @(posedge clk) begin
        if (write) coefficients[{filling, place}] <= new_coefficient;
    end

    always @(posedge clk) begin
        if (opens && filling) is_written[127:64] <= 64'd0;
        else if (opens) is_written[63:0] <= 64'd0;
        else if (write) is_written <= is_written | 128'd1 << {filling, place};
    end

    always @(posedge clk) begin
        if (clear) begin
            loaded  <= 2'b00;
            filling <= 1'b0;
            reading <= 1'b0;
        end else begin
            if (finishes) {loaded[filling], filling} <= {1'b1, !filling};
            if (frees) {loaded[reading], reading} <= {1'b0, !reading};
        end
    end
endmodule

`default_nettype wire
