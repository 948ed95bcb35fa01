// Makes one frame in each 768 cycles. At `frame_turns` it takes what the player says of the frame
// that has ended, and gives out the one before. Then it works to this timetable:
//
//     cycle 0 to 191, three steps of 64:   0-15 decode   16-47 interpolate   48-51 volume   52 keep
//     cycle 192 to 239, and 256 to 303:    decimate, left and then right
`default_nettype none

module cd_sound (
    input  wire        clk,
    input  wire        reset,
    input  wire        tick,
    input  wire [9:0]  cycle,
    input  wire        frame_turns,
    input  wire [1:0]  phase,

    input  wire        plays_adpcm,
    input  wire        plays_cdda,
    input  wire        is_first_frame,
    input  wire        is_afresh,
    input  wire        was_stopped,
    input  wire        stereo,
    input  wire        half_rate,
    input  wire        eight_bit,
    input  wire [15:0] cdda_left,
    input  wire [15:0] cdda_right,
    input  wire [31:0] volumes,

    output wire [11:0] adpcm_offset,
    input  wire [7:0]  adpcm_byte,

    output wire        has_decoded,
    output wire [15:0] decoded,
    output reg  [15:0] left,
    output reg  [15:0] right
);
    reg        has_adpcm, has_cdda, is_stereo, is_half_rate, is_eight_bit;
    reg [15:0] held_left, held_right;
    reg [31:0] held_volumes;

    wire [15:0] interpolated_left, interpolated_right;
    wire [15:0] mixed_left, mixed_right;
    wire [15:0] decimated_left, decimated_right;

    always @(posedge clk) begin
        if (reset) begin
            {has_adpcm, has_cdda} <= 2'b00;
            {left, right}         <= 32'd0;
        end else if (frame_turns) begin
            {has_adpcm, has_cdda}                   <= {plays_adpcm, plays_cdda};
            {is_stereo, is_half_rate, is_eight_bit} <= {stereo, half_rate, eight_bit};
            {held_left, held_right, held_volumes}   <= {cdda_left, cdda_right, volumes};
            {left, right} <=
                has_cdda ? {mixed_left, mixed_right} : {decimated_left, decimated_right};
        end
    end

    wire       in_step   = tick && cycle < 10'd192;
    wire [5:0] beat      = cycle[5:0];
    wire       step_ends = in_step && beat == 6'd52;
    wire       stops     = frame_turns && was_stopped;
    wire       wants_input, is_right;

    xa_decoder decoder (
        .clk, .reset, .tick, .rewinds(frame_turns && is_first_frame),
        .forgets(frame_turns && is_afresh),
        .works(in_step && beat < 6'd16 && has_adpcm && wants_input), .beat(beat[3:0]),
        .stereo(is_stereo), .eight_bit(is_eight_bit), .offset(adpcm_offset), .adpcm_byte,
        .has_sample(has_decoded), .is_right, .sample(decoded)
    );

    xa_interpolator interpolator (
        .clk, .stops(reset || stops), .works(in_step && has_adpcm), .beat, .half_rate(is_half_rate),
        .stereo(is_stereo), .wants_input, .has_sample(has_decoded), .is_right, .sample(decoded),
        .left(interpolated_left), .right(interpolated_right)
    );

    cd_volume matrix (
        .clk, .works(in_step && beat[5:2] == 4'd12), .beat(beat[1:0]), .volumes(held_volumes),
        .left_in(has_cdda ? held_left : interpolated_left),
        .right_in(has_cdda ? held_right : interpolated_right),
        .left(mixed_left), .right(mixed_right)
    );

    xa_decimator decimator (
        .clk, .reset, .stops, .keeps(step_ends), .step(has_adpcm ? {mixed_right,
        mixed_left} : 32'd0),
        .works(tick && (cycle[9:6] == 4'd3 || cycle[9:6] == 4'd4) && beat < 6'd48),
        .is_right(cycle[8]), .tap(beat), .phase, .left(decimated_left), .right(decimated_right)
    );
endmodule

`default_nettype wire
