// What the bench drives: the block's own pins, and more that only show in a trace.
`default_nettype none

module mdec_bench (
    input  wire        clk,
    input  wire        reset,
    input  wire        tick,
    input  wire        write_data,
    input  wire        write_control,
    input  wire        read_data,
    input  wire [31:0] word,
    output wire [31:0] status,
    output wire [31:0] data,
    output wire        in_request,
    output wire        out_request,
    output wire [6:0]  dma_offset,

    input  wire [63:0] cycle,
    input  wire        differs,
    input  wire [31:0] model_status,
    input  wire [31:0] model_data,
    input  wire        model_in_request,
    input  wire        model_out_request,
    input  wire [6:0]  model_dma_offset
);
    mdec dut (
        .clk, .reset, .tick, .write_data, .write_control, .read_data, .word, .status, .data,
        .in_request, .out_request, .dma_offset
    );

    wire unused = &{
        1'b0, cycle, differs, model_status, model_data, model_in_request, model_out_request,
        model_dma_offset
    };
endmodule

`default_nettype wire
