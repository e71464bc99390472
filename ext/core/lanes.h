/* Vector primitives. setup.py compiles the kernels once per instruction set and LANE_BITS.
 *
 * A Vec always has 16 lanes, however many registers that takes, so every build makes the same
 * decisions. Intrinsics appear only where compilers do badly with the generic form beside them.
 */
#pragma once
#include <stdint.h>
#if defined(__AVX2__)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#endif

#define LANES 16
#ifndef LANE_BITS
#define LANE_BITS 64
#endif

/* A Cell is a scalar time, ready to be copied to all lanes. A 16-bit time is held twice, because
 * a 32-bit broadcast is a plain load and a 16-bit one is not. Cells add and compare as times do. */
#if LANE_BITS == 16
typedef uint16_t Lane;
typedef uint32_t Cell;
#define LANE_MAX UINT16_MAX
#define to_cell(time) ((Cell)(time) * 0x10001u)
#elif LANE_BITS == 32
typedef int32_t Lane, Cell;
#define LANE_MAX INT32_MAX
#define to_cell(time) ((Cell)(time))
#else
typedef int64_t Lane, Cell;
#define LANE_MAX INT64_MAX
#define to_cell(time) ((Cell)(time))
#endif
#define from_cell(cell) ((Lane)(cell))

#ifdef __AVX2__
#define REGISTER_BYTES 32
#else
#define REGISTER_BYTES 16
#endif
#define PARTS (LANES * LANE_BITS / 8 / REGISTER_BYTES)
#define PART_LANES (LANES / PARTS)
#define REAL_PARTS (LANES * 4 / REGISTER_BYTES)

typedef Lane Part __attribute__((vector_size(REGISTER_BYTES), may_alias));
typedef Cell CellPart __attribute__((vector_size(REGISTER_BYTES)));
typedef float RealPart __attribute__((vector_size(REGISTER_BYTES), may_alias));
typedef int32_t Bits __attribute__((vector_size(REGISTER_BYTES), may_alias));
typedef struct { Part part[PARTS]; } Vec;
typedef struct { RealPart part[REAL_PARTS]; } Reals;

#define INLINE static inline __attribute__((always_inline))
#define EACH(Type, count, value) \
    Type out; \
    _Pragma("GCC unroll 8") for (int k = 0; k < count; k++) out.part[k] = value; \
    return out

INLINE Lane *lanes_of(Vec *v) { return (Lane *)v; }
INLINE float *reals_of(Reals *r) { return (float *)r; }

INLINE Part part_zero(void) { return (Part){0}; }
INLINE Part part_add(Part a, Part b) { return a + b; }

INLINE Part part_less(Part a, Part b) {
#if defined(__SSE2__) && LANE_BITS == 64 /* SSE2 cannot compare such lanes */
    Part gap = a - b, overflow = (a ^ b) & (a ^ gap);
    return (gap ^ overflow) >> 63;
#else
    return (Part)(a < b);
#endif
}

INLINE Part part_max(Part a, Part b) {
#if defined(__AVX2__) && LANE_BITS == 16 && defined(__clang__)
    return (Part)_mm256_max_epu16((__m256i)a, (__m256i)b);
#elif defined(__AVX2__) && LANE_BITS == 16 /* the intrinsic's casts make GCC copy registers */
    return (Part)__builtin_ia32_pmaxuw256((__v16hi)a, (__v16hi)b);
#elif defined(__AVX2__) && LANE_BITS == 32
    return (Part)_mm256_max_epi32((__m256i)a, (__m256i)b);
#elif defined(__SSE2__) && LANE_BITS == 16
    return (Part)_mm_subs_epu16((__m128i)a, (__m128i)b) + b;
#else
    return b ^ ((a ^ b) & part_less(b, a));
#endif
}

INLINE Part part_min(Part a, Part b) {
#if defined(__AVX2__) && LANE_BITS == 16 && defined(__clang__)
    return (Part)_mm256_min_epu16((__m256i)a, (__m256i)b);
#elif defined(__AVX2__) && LANE_BITS == 16
    return (Part)__builtin_ia32_pminuw256((__v16hi)a, (__v16hi)b);
#else
    return a + b - part_max(a, b);
#endif
}

INLINE Vec splat(Cell cell) { EACH(Vec, PARTS, (Part)((CellPart){0} + cell)); }
INLINE Vec vadd(Vec a, Vec b) { EACH(Vec, PARTS, a.part[k] + b.part[k]); }
INLINE Vec vsub(Vec a, Vec b) { EACH(Vec, PARTS, a.part[k] - b.part[k]); }
INLINE Vec vand(Vec a, Vec b) { EACH(Vec, PARTS, a.part[k] & b.part[k]); }
INLINE Vec vmax(Vec a, Vec b) { EACH(Vec, PARTS, part_max(a.part[k], b.part[k])); }
INLINE Vec vmin(Vec a, Vec b) { EACH(Vec, PARTS, part_min(a.part[k], b.part[k])); }

/* A mask has all bits set in its chosen lanes. In a set of lanes, bit l stands for lane l. */
static const union { Lane lane[LANES]; Vec vec; } LANE_BIT = {
    {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768}};

INLINE Vec vless(Vec a, Vec b) { EACH(Vec, PARTS, part_less(a.part[k], b.part[k])); }
INLINE Vec vblend(Vec mask, Vec yes, Vec no) { return vadd(no, vand(mask, vsub(yes, no))); }

INLINE Vec mask_of(unsigned set) {
    Vec bits = vand(splat(to_cell(set & 0xFFFF)), LANE_BIT.vec);
    EACH(Vec, PARTS, (Part)(bits.part[k] == LANE_BIT.vec.part[k]));
}

INLINE unsigned set_of(Vec mask) {
#if defined(__SSE2__) && LANE_BITS == 16
    const __m128i *half = (const __m128i *)&mask;
    return _mm_movemask_epi8(_mm_packs_epi16(half[0], half[1]));
#elif defined(__AVX2__) && LANE_BITS == 32
    return _mm256_movemask_ps((__m256)mask.part[0]) | _mm256_movemask_ps((__m256)mask.part[1]) << 8;
#else
    Vec bits = vand(mask, LANE_BIT.vec);
    unsigned set = 0;
    for (int l = 0; l < LANES; l++) set |= lanes_of(&bits)[l];
    return set;
#endif
}

INLINE Part part_load(const Lane *lanes) {
    typedef Lane Unaligned __attribute__((vector_size(REGISTER_BYTES), aligned(2), may_alias));
    return *(const Unaligned *)lanes;
}

INLINE Vec vload(const Lane *lanes) { EACH(Vec, PARTS, part_load(lanes + k * PART_LANES)); }

/* One lane of each of 16 vectors. */
INLINE Vec across(const Vec *vectors, int lane) {
    const Lane *at = (const Lane *)vectors + lane;
#if defined(__AVX2__) && LANE_BITS == 16 /* built in a register: a load after 16 stores would wait */
#define FOUR(k) at[k * LANES], at[(k + 1) * LANES], at[(k + 2) * LANES], at[(k + 3) * LANES]
    return (Vec){{{FOUR(0), FOUR(4), FOUR(8), FOUR(12)}}};
#else
    Vec out;
    for (int l = 0; l < LANES; l++) lanes_of(&out)[l] = at[l * LANES];
    return out;
#endif
}

INLINE Vec splat_lane(Lane lane) { EACH(Vec, PARTS, (Part){0} + lane); }

INLINE Part part_excess(Part a, Part b) {
#if defined(__AVX2__) && LANE_BITS == 16
    return (Part)_mm256_subs_epu16((__m256i)a, (__m256i)b);
#else
    return part_max(a, b) - b;
#endif
}

/* By how much a exceeds b, or 0. */
INLINE Vec vexcess(Vec a, Vec b) { EACH(Vec, PARTS, part_excess(a.part[k], b.part[k])); }

/* sums[l] += weights[l] * v[l]. Unless lanes have 64 bits, the weights must fit in 32. */
INLINE void add_weighted(int64_t *sums, const int64_t *weights, Vec v) {
#if defined(__AVX2__) && LANE_BITS < 64
    _Pragma("GCC unroll 4") for (int k = 0; k < 4; k++) {
#if LANE_BITS == 16
        __m256i wide = _mm256_cvtepu16_epi64(_mm_loadl_epi64((__m128i *)(lanes_of(&v) + 4 * k)));
#else
        __m256i wide = _mm256_cvtepu32_epi64(((__m128i *)&v)[k]);
#endif
        __m256i terms = _mm256_mul_epu32(wide, _mm256_loadu_si256((const __m256i *)weights + k));
        _mm256_storeu_si256((__m256i *)sums + k, _mm256_loadu_si256((__m256i *)sums + k) + terms);
    }
#else
    for (int l = 0; l < LANES; l++) sums[l] += weights[l] * lanes_of(&v)[l];
#endif
}

/* Only correctly rounded operations, so that every CPU computes the same floats. */
INLINE Reals rsplat(float x) { EACH(Reals, REAL_PARTS, x - (RealPart){0}); }
INLINE Reals radd(Reals a, Reals b) { EACH(Reals, REAL_PARTS, a.part[k] + b.part[k]); }
INLINE Reals rsub(Reals a, Reals b) { EACH(Reals, REAL_PARTS, a.part[k] - b.part[k]); }
INLINE Reals rmul(Reals a, Reals b) { EACH(Reals, REAL_PARTS, a.part[k] * b.part[k]); }
INLINE Reals rdiv(Reals a, Reals b) { EACH(Reals, REAL_PARTS, a.part[k] / b.part[k]); }

INLINE RealPart real_max(RealPart a, RealPart b) {
#if defined(__AVX2__)
    return _mm256_max_ps(a, b);
#elif defined(__SSE2__)
    return _mm_max_ps(a, b);
#else
    return (RealPart)((Bits)b ^ (((Bits)a ^ (Bits)b) & (a > b)));
#endif
}

INLINE Reals rmax(Reals a, Reals b) { EACH(Reals, REAL_PARTS, real_max(a.part[k], b.part[k])); }

/* 2^x within 0.4%, for x clipped to +-40, so that a product of three is still a normal float.
 * The whole part of x becomes the exponent, and a parabola stands for the rest. */
INLINE RealPart real_exp2(RealPart x) {
    RealPart low = (RealPart){0} - 40.0f, biased = 127.0f - real_max(-real_max(x, low), low);
    Bits whole = __builtin_convertvector(biased, Bits);
    RealPart rest = biased - __builtin_convertvector(whole, RealPart);
    return (RealPart)(whole << 23) * (1.0f + rest * (0.6565f + rest * 0.3435f));
}

INLINE Reals rexp2(Reals x) { EACH(Reals, REAL_PARTS, real_exp2(x.part[k])); }

/* The lanes of a set, and 0 in the others. */
INLINE Reals reals_where(unsigned set, Reals r) {
    static const union { int32_t lane[LANES]; Bits part[REAL_PARTS]; } bit = {
        {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768}};
    EACH(Reals, REAL_PARTS, (RealPart)((Bits)r.part[k] & ((bit.part[k] & (int32_t)set) != 0)));
}

INLINE Reals to_reals(Vec v) {
#if defined(__AVX2__) && LANE_BITS == 16
    __m256i all = (__m256i)v.part[0];
    __m128i half[2] = {_mm256_castsi256_si128(all), _mm256_extracti128_si256(all, 1)};
    EACH(Reals, 2, _mm256_cvtepi32_ps(_mm256_cvtepu16_epi32(half[k])));
#elif LANE_BITS == 32
    EACH(Reals, REAL_PARTS, __builtin_convertvector(v.part[k], RealPart));
#else
    Reals out;
    for (int l = 0; l < LANES; l++) reals_of(&out)[l] = (float)lanes_of(&v)[l];
    return out;
#endif
}

INLINE unsigned set_below(Reals r, float limit) {
    unsigned set = 0;
#ifdef __AVX2__
    for (int k = 0; k < 2; k++) set |= _mm256_movemask_ps((__m256)(r.part[k] < limit)) << 8 * k;
#else
    for (int l = 0; l < LANES; l++) set |= (unsigned)(reals_of(&r)[l] < limit) << l;
#endif
    return set;
}
