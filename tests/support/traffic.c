#include "tests/support/traffic.h"

enum { PIXELS_AT = 0x4000, MOST_BLOCKS = 18, STATE_ROOM = 2048 };

psxfmv_machine traffic_machine(void) {
    psxfmv_machine machine;
    psxfmv_machine_init(&machine, test_memory(PSXFMV_RAM_SIZE));
    return machine;
}

static void start_picture(random_source *random, psxfmv_machine *machine) {
    psxfmv_machine_write(machine, PSXFMV_DMA_CHCR(0), 0);
    psxfmv_machine_write(machine, PSXFMV_DMA_CHCR(1), 0);
    psxfmv_machine_write(machine, PSXFMV_MDEC_STATUS,
                         (random_below(random, 4) != 0 ? PSXFMV_MDEC_RESET : 0) |
                             PSXFMV_MDEC_ENABLE_IN | PSXFMV_MDEC_ENABLE_OUT);
    psxfmv_mdec_tables tables;
    random_tables(random, &tables);
    upload_tables(&machine->mdec, &tables);

    uint16_t codes[MOST_BLOCKS * RANDOM_BLOCK_CODES];
    const size_t count = random_blocks(random, 1 + random_below(random, MOST_BLOCKS), codes);
    const uint16_t batches = (uint16_t)((count + 63) / 64);
    for (size_t i = 0; i < 64U * batches; i++) {
        store_le16(machine->ram + 2 * i, i < count ? codes[i] : PSXFMV_MDEC_END_CODE);
    }
    const unsigned short_by = random_below(random, 4) == 0 ? random_below(random, 32) : 0;
    psxfmv_machine_write(
        machine, PSXFMV_MDEC_DATA,
        psxfmv_mdec_decode_command(random_format(random), (uint16_t)(32U * batches - short_by)));
    if (random_below(random, 4) != 0) {
        psxfmv_machine_start_dma(machine, PSXFMV_DMA_MDEC_IN, 0, 32, batches);
    }
}

uint32_t traffic_act(random_source *random, psxfmv_machine *machine) {
    const uint32_t status = psxfmv_machine_read(machine, PSXFMV_MDEC_STATUS);
    const uint32_t choice = random_below(random, 100);
    uint32_t digest = status;
    if (choice < 3 || !(status & PSXFMV_MDEC_BUSY)) {
        start_picture(random, machine);
    } else if (choice < 5) {
        psxfmv_machine_write(machine, PSXFMV_MDEC_STATUS,
                             random_bits(random) | random_bits(random) >> 1);
    } else if (choice < 7) {
        psxfmv_machine_write(machine, PSXFMV_DMA_DPCR, random_bits(random) | 0x88);
    } else if (choice < 20) {
        for (unsigned left = random_below(random, 40); left != 0; left--) {
            psxfmv_machine_write(machine, PSXFMV_MDEC_DATA, random_bits(random) & 0x0FFF0FFF);
        }
    } else if (choice < 40) {
        psxfmv_machine_start_dma(machine, PSXFMV_DMA_MDEC_OUT, PIXELS_AT,
                                 (uint16_t)(4U << random_below(random, 5)),
                                 (uint16_t)(1 + random_below(random, 8)));
    } else if (choice < 70) {
        for (unsigned left = random_below(random, 50); left != 0; left--) {
            digest = digest * 31 + psxfmv_machine_read(machine, PSXFMV_MDEC_DATA);
        }
    }
    return digest;
}

uint32_t traffic_pause(random_source *random) {
    return random_below(random, 2U << random_below(random, 11));
}

blob saved(const psxfmv_machine *machine) {
    const size_t size = psxfmv_machine_save(machine, NULL, 0);
    const blob state = {test_memory(size), size};
    psxfmv_machine_save(machine, state.bytes, size);
    return state;
}

bool same_state(const psxfmv_machine *a, const psxfmv_machine *b) {
    uint8_t first[STATE_ROOM];
    uint8_t second[STATE_ROOM];
    const size_t size = psxfmv_machine_save(a, first, sizeof first);
    return size <= STATE_ROOM && psxfmv_machine_save(b, second, sizeof second) == size &&
           memcmp(first, second, size) == 0 && memcmp(a->ram, b->ram, TRAFFIC_RAM_BYTES) == 0;
}
