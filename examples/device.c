/* An adapter from an emulator's MDEC to `psxfmv verify --dut`. Replace the four functions at the
 * top with calls into your own code; psxfmv's model stands in for it here.
 *
 *     cc examples/device.c -Iinclude build/libpsxfmv.a -o my-device
 *     build/psxfmv verify --dut ./my-device
 */
#include <psxfmv/mdec.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static psxfmv_mdec mdec;

static void power_on(void) {
    psxfmv_mdec_init(&mdec);
}

static uint32_t read_bus(uint32_t address) {
    return address == 0x1F801820 ? psxfmv_mdec_read_data(&mdec) : psxfmv_mdec_read_status(&mdec);
}

static void write_bus(uint32_t address, uint32_t value) {
    if (address == 0x1F801820) {
        psxfmv_mdec_write_data(&mdec, value);
    } else {
        psxfmv_mdec_write_control(&mdec, value);
    }
}

/* If your MDEC decodes at once, this can be empty. */
static void run(uint32_t cycles) {
    psxfmv_mdec_run(&mdec, cycles);
}

static uint32_t next_number(int base) {
    const char *word = strtok(NULL, " \n");
    return word == NULL ? 0 : (uint32_t)strtoul(word, NULL, base);
}

int main(void) {
    for (char line[256]; fgets(line, sizeof line, stdin) != NULL;) {
        const char *request = strtok(line, " \n");
        if (request == NULL) {
            continue;
        }
        if (strcmp(request, "hello") == 0) {
            puts("device example mdec"); /* its name, and then its features */
        } else if (strcmp(request, "power") == 0) {
            power_on();
        } else if (strcmp(request, "write") == 0) {
            const uint32_t address = next_number(16);
            write_bus(address, next_number(16));
        } else if (strcmp(request, "read") == 0) {
            printf("%08x\n", (unsigned)read_bus(next_number(16)));
        } else if (strcmp(request, "run") == 0) {
            run(next_number(10));
            puts("ok");
        } else {
            printf("error: I do not know \"%s\"\n", request);
        }
        fflush(stdout); /* psxfmv waits for each answer */
    }
    return 0;
}
