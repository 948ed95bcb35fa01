/* An IDCT of your own for the lab. This one is the plain definition, in floats.
 *
 *     cc -O2 -shared -fPIC examples/user_idct.c -lm -o mine.so
 *     psxfmv idct MOVIE.STR --idct mine.so
 */
#include <math.h>
#include <stdint.h>

/* Both arrays are rows from the top. The coefficients are twice their value in JPEG. */
void psxfmv_user_idct(const int16_t coefficients[64], int16_t samples[64]);

static float basis[8][8];

/* The function may be called on several threads, so its table is filled at load time. */
__attribute__((constructor)) static void fill_basis(void) {
    for (int f = 0; f < 8; f++) {
        for (int i = 0; i < 8; i++) {
            basis[f][i] = (float)(cos((2 * i + 1) * f * acos(-1) / 16) / (f == 0 ? sqrt(8) : 2));
        }
    }
}

void psxfmv_user_idct(const int16_t coefficients[64], int16_t samples[64]) {
    float halfway[8][8] = {{0}};
    for (int y = 0; y < 8; y++) {
        for (int i = 0; i < 64; i++) {
            halfway[y][i % 8] += (float)coefficients[i] / 2 * basis[i / 8][y];
        }
    }
    for (int i = 0; i < 64; i++) {
        float sum = 0;
        for (int u = 0; u < 8; u++) {
            sum += halfway[i / 8][u] * basis[u][i % 8];
        }
        samples[i] = (int16_t)floorf(sum + 0.5F);
    }
}
