/* The one command that an SCPH-5903 adds: a serial line to its MPEG board, and a switch. */
#include "model/cdrom/units.h"

enum { VIDEO_CD_EXCHANGE = 1, VIDEO_CD_SWITCH };

void psxfmv_cdrom_set_board(psxfmv_cdrom *cd, psxfmv_cd_board board, void *context) {
    cd->board = board;
    cd->board_context = context;
}

bool psxfmv_cdrom_shows_video_cd(const psxfmv_cdrom *cd) {
    return cd->shows_video_cd;
}

uint8_t psxfmv_cd_video_cd(psxfmv_cdrom *cd, const uint8_t *parameters) {
    uint8_t reply[PSXFMV_CD_BOARD_BYTES] = {0};
    if (parameters[0] == VIDEO_CD_SWITCH) {
        cd->shows_video_cd = parameters[1] != 0;
    } else if (parameters[0] != VIDEO_CD_EXCHANGE) {
        return ERROR_BAD_VALUE;
    } else if (cd->board != NULL) {
        copy_bytes(reply, parameters + 1, sizeof reply);
        cd->board(cd->board_context, reply);
    }
    copy_bytes(cd->loop.outgoing.bytes + 1, reply, sizeof reply);
    cd->loop.outgoing.size = 1 + sizeof reply;
    return 0;
}
