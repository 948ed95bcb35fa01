/* The words of the line protocol, which both of its ends share. See docs/devices.md. */
#ifndef PSXFMV_VECTORS_DEVICE_PROTOCOL_H
#define PSXFMV_VECTORS_DEVICE_PROTOCOL_H

#include <psxfmv/device.h>

enum { PROTOCOL_VERSION = 1, FEATURE_TEXT_SIZE = 100 };

/* Each ends with NULL. A feature's place is its bit. */
extern const char *const psxfmv_feature_names[];
extern const char *const psxfmv_level_names[];
extern const char *const psxfmv_lid_names[];
extern const char *const psxfmv_region_names[];
extern const char *const psxfmv_rounding_names[];
extern const char *const psxfmv_track_names[];

/* In any letter case. Gives 0 if it is not there; `word` may be NULL. */
bool psxfmv_name_find(const char *const *names, const char *word, unsigned *index);

/* With spaces between. */
void psxfmv_features_describe(unsigned features, char text[FEATURE_TEXT_SIZE]);

/* Two digits a byte. The second takes exactly so many. */
void psxfmv_hex_write(const uint8_t *bytes, size_t count, char *text);
bool psxfmv_hex_read(const char *text, uint8_t *bytes, size_t count);

#endif
