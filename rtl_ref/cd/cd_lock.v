// Keeps a requested sector as it was, though the drive may overrun its slot. Each byte is saved
// here the first time that it is overwritten. The drive writes in order, so the saved ones are two
// runs: from where it was at `locks`, and from the start of the slot.
`default_nettype none

module cd_lock (
    input  wire        clk,
    input  wire        locks,
    input  wire        write,         // to the locked slot
    input  wire [11:0] write_offset,
    input  wire [7:0]  overwritten,   // a clock later

    input  wire [11:0] read_offset,
    input  wire [7:0]  slot_byte,     // a clock later
    output wire [7:0]  locked_byte    // likewise
);
    reg [7:0]  saved [0:2351];
    reg [11:0] first_start, first_end, second_end;
    reg        is_saving;
    reg [11:0] saving_offset, reading_offset;

    function automatic is_saved(input [11:0] offset, input [11:0] from, input [11:0] to,
                                input [11:0] from_zero_to);
        is_saved = offset < from_zero_to || (offset >= from && offset < to);
    endfunction

    wire is_new = !is_saved(write_offset, first_start, first_end, second_end);

    always @(posedge clk) begin
        if (locks) {first_start, first_end, second_end} <= {write_offset, write_offset, 12'd0};
        else if (write && write_offset == second_end) second_end <= write_offset + 12'd1;
        else if (write && is_new) first_end <= write_offset + 12'd1;
    end

    always @(posedge clk) begin
        is_saving      <= write && is_new;
        saving_offset  <= write_offset;
        reading_offset <= read_offset;
        if (is_saving) saved[saving_offset] <= overwritten;
    end

    wire is_on_its_way = is_saving && saving_offset == reading_offset;
    wire was_overrun   = is_saved(reading_offset, first_start, first_end, second_end);

    assign locked_byte =
        is_on_its_way ? overwritten : was_overrun ? saved[reading_offset] : slot_byte;
endmodule

`default_nettype wire
