// Clamps a signed value to 16 bits.
`default_nettype none

module cd_saturate #(
    parameter WIDTH = 17
) (
    input  wire [WIDTH-1:0] value,
    output wire [15:0]      clamped
);
    wire [WIDTH-16:0] top = value[WIDTH-1:15];

    assign clamped = &top || ~|top ? value[15:0] : {value[WIDTH-1], {15{!value[WIDTH-1]}}};
endmodule

`default_nettype wire
