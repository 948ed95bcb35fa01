/* A vector may rightly run for minutes. Under a fuzzer its first moments must do. */
#include "tests/fuzz/fuzz.h"

/* In calls, of which a wait is one for every so many cycles. The MDEC's cost far more. */
enum { PATIENCE = 6000, CYCLES_A_CALL = 1 << 15, BUSY_CYCLES_A_CALL = 1 << 7 };

static psxfmv_device *model;
static uint32_t calls;

static void prepare(void *context) {
    (void)context;
    calls = 0;
}

static const char *trouble(void *context) {
    (void)context;
    return calls > PATIENCE ? "has run for long enough" : NULL;
}

static uint32_t read_bus(void *context, uint32_t address) {
    return ++calls > PATIENCE ? 0 : model->read(context, address);
}

static void write_bus(void *context, uint32_t address, uint32_t value) {
    if (++calls <= PATIENCE) {
        model->write(context, address, value);
    }
}

static void run(void *context, uint32_t cycles) {
    while (cycles != 0 && ++calls <= PATIENCE) {
        const uint32_t channels = model->read(context, PSXFMV_DMA_CHCR(PSXFMV_DMA_MDEC_IN)) |
                                  model->read(context, PSXFMV_DMA_CHCR(PSXFMV_DMA_MDEC_OUT)) |
                                  model->read(context, PSXFMV_DMA_CHCR(PSXFMV_DMA_CDROM));
        const uint32_t step =
            min_u32(cycles, channels & PSXFMV_DMA_BUSY ? BUSY_CYCLES_A_CALL : CYCLES_A_CALL);
        model->run(context, step);
        cycles -= step;
    }
}

const psxfmv_device *hurried_model(void) {
    static psxfmv_device device;
    if (model == NULL) {
        model = psxfmv_device_model(&(psxfmv_report){0});
        REQUIRE(model != NULL);
        device = *model;
        device.prepare = prepare;
        device.trouble = trouble;
        device.read = read_bus;
        device.write = write_bus;
        device.run = run;
    }
    calls = 0;
    model->power_on(model->context, &(psxfmv_cdrom_config){0}, NULL);
    return &device;
}
