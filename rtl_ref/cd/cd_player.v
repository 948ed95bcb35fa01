// Sound in time: one sector plays while the next waits, and they change places between two frames.
// The outputs from `adpcm_busy` on describe the frame that is under way.
`default_nettype none

module cd_player (
    input  wire        clk,
    input  wire        reset,
    input  wire        tick,
    input  wire        offers_xa,
    input  wire [7:0]  sector_coding,
    input  wire [18:0] time_left,
    input  wire        double_speed,
    input  wire        offers_cdda,
    input  wire        map_write,
    input  wire [7:0]  map_coding,
    input  wire        forgets,
    input  wire        silences,

    output reg  [9:0]  cycle,           // within the frame
    output wire        frame_ends,
    output wire        has_waiting,
    output wire        accepts_xa,
    output wire        map_takes,
    output reg  [11:0] map_offset,
    output wire        sector_starts,
    output wire        adpcm_starts,
    output wire        map_runs_out,

    output wire        adpcm_busy,
    output wire        plays_cdda,
    output reg         is_first_frame,
    output reg         is_afresh,       // its sector starts with no history
    output reg         was_stopped,     // the resampler has been cut off since the last
    output reg         stereo,
    output reg         half_rate,
    output reg         eight_bit
);
    localparam [1:0] NONE = 2'd0, XA = 2'd1, MAP = 2'd2, CDDA = 2'd3;

    reg [1:0]  source, waiting_source;
    reg [2:0]  waiting_format;  // 8-bit, half rate, stereo; for CD-DA the last is double speed
    reg [13:0] frames_left;
    reg [9:0]  waiting_frames;  // until it may start
    reg        will_forget;

    assign frame_ends  = cycle == 10'd767;
    assign has_waiting = waiting_source != NONE;
    assign adpcm_busy  = source == XA || source == MAP;
    assign plays_cdda  = source == CDDA;

    always @(posedge clk) begin
        if (reset) cycle <= 10'd0;
        else if (tick) cycle <= frame_ends ? 10'd0 : cycle + 10'd1;
    end

    // Dividing by 768 is a shift, and then a third: 2731 / 8192 is exact for 11 bits.
    function automatic [9:0] frames_in(input [10:0] pages);
        reg [12:0] unused_fraction;
        {frames_in, unused_fraction} = 23'd2731 * pages;
    endfunction

    // A sector starts an eighth of a period before the next is complete, so a steady stream has no
    // seams. One that would have to wait beyond that next sector is dropped.
    wire [18:0] to_next  = time_left + {9'd0, cycle};
    wire [18:0] lead     = double_speed ? 19'd28224 : 19'd56448;
    wire [18:0] to_start = to_next > lead ? to_next - lead : 19'd0;

    assign accepts_xa =
        offers_xa && !has_waiting && frames_left <= {4'd0, frames_in(to_next[18:8])};
    assign map_takes  = map_write && !has_waiting;

    wire frame_turns  = tick && frame_ends;
    wire sector_ends  = frame_turns && frames_left <= 14'd1;
    wire waits_cdda   = waiting_source == CDDA;
    wire map_is_whole = map_takes && map_offset == 12'd2303;

    assign sector_starts = sector_ends && has_waiting && waiting_frames <= 10'd1;
    assign adpcm_starts  = sector_starts && !waits_cdda;
    assign map_runs_out  = sector_ends && !sector_starts && source == MAP;

    wire [13:0] adpcm_frames =
        14'd4704 << waiting_format[1] >> waiting_format[0] >> waiting_format[2];
    wire [13:0] cdda_frames  = 14'd588 >> waiting_format[0];

    always @(posedge clk) begin
        if (reset || silences) begin
            source      <= NONE;
            frames_left <= 14'd0;
            was_stopped <= 1'b1;
        end else if (sector_starts) begin
            source      <= waiting_source;
            frames_left <= waits_cdda ? cdda_frames : adpcm_frames;
            was_stopped <= plays_cdda != waits_cdda;
            {eight_bit, half_rate, stereo} <= waiting_format;
        end else if (sector_ends) begin
            source      <= NONE;
            frames_left <= 14'd0;
            was_stopped <= source != NONE;
        end else if (frame_turns) begin
            frames_left <= frames_left - 14'd1;
            was_stopped <= 1'b0;
        end
    end

    always @(posedge clk) begin
        if (reset) {is_first_frame, is_afresh} <= 2'b00;
        else if (frame_turns)
            {is_first_frame, is_afresh} <= {adpcm_starts, adpcm_starts && will_forget};
        if (reset || forgets || silences) will_forget <= 1'b1;
        else if (adpcm_starts) will_forget <= 1'b0;
    end

    always @(posedge clk) begin
        if (reset || forgets || silences || sector_starts) begin
            waiting_source <= NONE;
            waiting_frames <= 10'd0;
        end else if (accepts_xa) begin
            waiting_source <= XA;
            waiting_format <= {sector_coding[4], sector_coding[2], sector_coding[0]};
            waiting_frames <= frames_in(to_start[18:8]);
        end else if (offers_cdda) begin
            waiting_source <= CDDA;
            waiting_format <= {2'd0, double_speed};
            waiting_frames <= 10'd1;
        end else if (map_is_whole) begin
            waiting_source <= MAP;
            waiting_format <= {map_coding[4], map_coding[2], map_coding[0]};
        end else if (frame_turns && waiting_frames != 10'd0) begin
            waiting_frames <= waiting_frames - 10'd1;
        end
    end

    always @(posedge clk) begin
        if (reset || forgets || silences || has_waiting) map_offset <= 12'd0;
        else if (map_takes) map_offset <= map_offset + 12'd1;
    end

    wire unused = &{1'b0, to_start[7:0], sector_coding[7:5], sector_coding[3], sector_coding[1],
                    map_coding[7:5], map_coding[3], map_coding[1]};
endmodule

`default_nettype wire
