/* The flow shop recurrence on a strip of 16 positions and all machines, for core/grid.pxi.
 *
 * `ends` and `times` point at the strip's lowest position on the machine that comes first. `down`
 * leads to the next machine, and `ahead`, 1 or -1, to the next position. The ends of the position
 * before the strip must be there.
 */
#include <stddef.h>
#include "lanes.h"

#if defined(__AVX2__) && LANE_BITS == 16

#define SLID(v, lanes, ahead) \
    (Part)(ahead > 0 ? _mm256_slli_si256((__m256i)v, 2 * lanes) \
                     : _mm256_srli_si256((__m256i)v, 2 * lanes))

/* The last lane of the half that comes first, in all lanes of the other half. */
INLINE Part carried(Part v, int ahead) {
    __m256i last = _mm256_shuffle_epi8((__m256i)v, _mm256_set1_epi16(ahead > 0 ? 0x0F0E : 0x0100));
    return (Part)(ahead > 0 ? _mm256_permute2x128_si256(last, last, 0x08)
                            : _mm256_permute2x128_si256(last, last, 0x81));
}

INLINE Part running_sum(Part v, int ahead) {
    v += SLID(v, 1, ahead);
    v += SLID(v, 2, ahead);
    v += SLID(v, 4, ahead);
    return v + carried(v, ahead);
}

INLINE Part running_max(Part v, int ahead) {
    v = part_max(v, SLID(v, 1, ahead));
    v = part_max(v, SLID(v, 2, ahead));
    v = part_max(v, SLID(v, 4, ahead));
    return part_max(v, carried(v, ahead));
}

/* A job ends when some earlier job of the strip was ready, plus the work since. Adding the work up
 * to the strip's end, and taking it off again, makes that a running maximum. */
INLINE void fill_strip(Lane *ends, const Lane *times, ptrdiff_t down, ptrdiff_t m, int ahead) {
    Part ready = {0}, first = mask_of(ahead > 0 ? 1 : 1 << (LANES - 1)).part[0];
    for (; m > 0; m--, ends += down, times += down) {
        Part own = part_load(times), rest = running_sum(own, -ahead);
        ready = part_max(ready, first & ends[ahead > 0 ? -1 : LANES]);
        ready = running_max(ready + rest, ahead) - (rest - own);
        _mm256_storeu_si256((__m256i *)ends, (__m256i)ready);
    }
}

#else

INLINE void fill_strip(Lane *ends, const Lane *times, ptrdiff_t down, ptrdiff_t m, int ahead) {
    for (int k = 0, lane = ahead > 0 ? 0 : LANES - 1; k < LANES; k++, lane += ahead) {
        int64_t done = 0;
        for (ptrdiff_t machine = 0, cell = lane; machine < m; machine++, cell += down) {
            done = (done > ends[cell - ahead] ? done : ends[cell - ahead]) + times[cell];
            ends[cell] = done;
        }
    }
}

#endif
