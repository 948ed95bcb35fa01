/* The linker's --wrap puts these in place of the real functions, so that the product has no code
 * that is only for fuzzing. */
#include <psxfmv/vector.h>

#include <unistd.h>

#include "decoder/base/input.h"
#include "tests/fuzz/fuzz.h"

#define REAL(name) __asm__("__real_" #name)
#define IN_PLACE_OF(name) __asm__("__wrap_" #name)

/* With one core there are no threads, and an input does the same on every run. */
long real_sysconf(int name) REAL(sysconf);
long sysconf_of_one_core(int name) IN_PLACE_OF(sysconf);
__attribute__((disable_sanitizer_instrumentation, no_sanitize("address", "coverage"))) long
sysconf_of_one_core(int name) {
    return name == _SC_NPROCESSORS_ONLN ? 1 : real_sysconf(name);
}

/* Sheets and vectors name other files, and a mutated name must not leave the scratch folder. */
bool real_open(input_file *file, const char *path, psxfmv_report *report) REAL(psxfmv_input_open);
bool open_nearby(input_file *file, const char *path, psxfmv_report *report)
    IN_PLACE_OF(psxfmv_input_open);
bool open_nearby(input_file *file, const char *path, psxfmv_report *report) {
    return real_open(file, *path == '/' || strstr(path, "..") != NULL ? "" : path, report);
}

/* No mutation of a CHD's map would get past its CRC, which is summed an entry at a time. */
enum { MAP_ENTRY_BYTES = 12 };
int stated_map_crc = -1;
uint16_t real_crc(uint16_t crc, const uint8_t *bytes, size_t size) REAL(psxfmv_crc16);
uint16_t lenient_crc(uint16_t crc, const uint8_t *bytes, size_t size) IN_PLACE_OF(psxfmv_crc16);
uint16_t lenient_crc(uint16_t crc, const uint8_t *bytes, size_t size) {
    return stated_map_crc >= 0 && size == MAP_ENTRY_BYTES ? (uint16_t)stated_map_crc
                                                          : real_crc(crc, bytes, size);
}

bool passes_every_vector;
bool real_run(const psxfmv_vector *vector, const psxfmv_device *device, psxfmv_level level,
              psxfmv_verdict *verdict, psxfmv_report *report) REAL(psxfmv_vector_run_on);
bool run_or_pass(const psxfmv_vector *vector, const psxfmv_device *device, psxfmv_level level,
                 psxfmv_verdict *verdict, psxfmv_report *report) IN_PLACE_OF(psxfmv_vector_run_on);
bool run_or_pass(const psxfmv_vector *vector, const psxfmv_device *device, psxfmv_level level,
                 psxfmv_verdict *verdict, psxfmv_report *report) {
    *verdict = (psxfmv_verdict){.passed = true};
    return passes_every_vector || real_run(vector, device, level, verdict, report);
}
