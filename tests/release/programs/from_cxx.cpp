// An emulator in C++ that has only the amalgamation.
#include "psxfmv_model.h"

#include <vector>

int main() {
    std::vector<uint8_t> ram(PSXFMV_RAM_SIZE);
    psxfmv_machine machine;
    psxfmv_cdrom cd;
    psxfmv_machine_init(&machine, ram.data());
    psxfmv_cdrom_init(&cd, nullptr);
    psxfmv_machine_attach_cdrom(&machine, &cd);
    psxfmv_machine_write(&machine, PSXFMV_CDROM_PORT(1), PSXFMV_CD_GETSTAT);
    psxfmv_machine_run(&machine, PSXFMV_CLOCK_HZ / 10);
    return psxfmv_cdrom_interrupt(&cd) == PSXFMV_CD_INT_ACKNOWLEDGE &&
                   psxfmv_machine_read(&machine, PSXFMV_MDEC_STATUS) == 0x80040000
               ? 0
               : 1;
}
