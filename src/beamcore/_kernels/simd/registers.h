// One hardware register of doubles, and the few operations that the kernels need from it.
// BC_BITS is the register's width: 512, 256, 128 (SSE2 or NEON), or 64 for plain doubles.
#pragma once

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) \
    || defined(_M_FP_FAST)
#error "beamcore needs NaN, infinity and exact rounding: take fast-math out of the compiler's flags"
#endif

// Long formulas outgrow AVX2's sixteen registers; ordering them by need saves about 8%.
#if defined(BC_SCHEDULE_BY_PRESSURE) && BC_BITS == 256 && __GNUC__ >= 12 && !defined(__clang__) \
    && !defined(BC_SANITIZE)
#pragma GCC optimize("schedule-insns", "sched-pressure")
#endif

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(_MSC_VER)
#define BC_METHOD __forceinline
#elif defined(__OPTIMIZE__)
#define BC_METHOD inline __attribute__((always_inline))
#else
#define BC_METHOD inline
#endif
#define BC_INLINE static BC_METHOD

// A family's own choice: about half the time to compile, and half the scratch space.
#if defined(BC_HALF_THE_REGISTERS) && BC_REGS == 4
#undef BC_REGS
#define BC_REGS 2
#elif defined(BC_HALF_THE_REGISTERS)
#undef BC_REGS
#define BC_REGS 1
#endif

#if BC_BITS > 64 && (defined(__x86_64__) || defined(_M_X64))
#define BC_X86 1
#include <immintrin.h>
#elif BC_BITS == 128 && (defined(__aarch64__) || defined(_M_ARM64))
#define BC_NEON 1
#include <arm_neon.h>
#else
#undef BC_BITS
#define BC_BITS 64
#endif

// GCC's own vector types may alias anything, so every store would make it reload every counter.
#if defined(__GNUC__)
#define BC_VECTOR(native) double __attribute__((vector_size(BC_BITS / 8)))
#else
#define BC_VECTOR(native) native
#endif

#if BC_NEON
#include "neon.h"
#elif BC_BITS == 512
#define BC_PD(name) _mm512_##name##_pd
typedef BC_VECTOR(__m512d) reg;
typedef __mmask8 flag;
BC_INLINE flag r_lt(reg a, reg b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }
BC_INLINE flag r_le(reg a, reg b) { return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ); }
BC_INLINE flag r_eq(reg a, reg b) { return _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ); }
BC_INLINE flag f_and(flag a, flag b) { return a & b; }
BC_INLINE flag f_or(flag a, flag b) { return _kor_mask8(a, b); }
BC_INLINE flag f_xor(flag a, flag b) { return _kxor_mask8(a, b); }
BC_INLINE flag f_fill(bool on) { return on ? 0xff : 0; }
BC_INLINE unsigned f_bits(flag a) { return a; }
BC_INLINE reg r_where(flag m, reg a, reg b) { return _mm512_mask_blend_pd(m, b, a); }
BC_INLINE reg r_exponent(reg a) {
    return _mm512_castsi512_pd(_mm512_slli_epi64(_mm512_castpd_si512(a), 52));
}
BC_INLINE reg r_high_bits(reg a) {
    return _mm512_castsi512_pd(_mm512_srli_epi64(_mm512_castpd_si512(a), 52));
}
BC_INLINE reg r_choice(flag a, flag b, flag c) {
    __m512i index = _mm512_mask_set1_epi64(_mm512_maskz_set1_epi64(a, 1), b, 2);
    return _mm512_castsi512_pd(_mm512_mask_set1_epi64(index, c, 3));
}
BC_INLINE reg r_chosen(const double* four, reg index) {
    __m512d table = _mm512_broadcast_f64x4(_mm256_loadu_pd(four));
    return _mm512_permutexvar_pd(_mm512_castpd_si512(index), table);
}
#elif BC_BITS == 256
#define BC_PD(name) _mm256_##name##_pd
typedef BC_VECTOR(__m256d) reg;
BC_INLINE reg r_lt(reg a, reg b) { return _mm256_cmp_pd(a, b, _CMP_LT_OQ); }
BC_INLINE reg r_le(reg a, reg b) { return _mm256_cmp_pd(a, b, _CMP_LE_OQ); }
BC_INLINE reg r_eq(reg a, reg b) { return _mm256_cmp_pd(a, b, _CMP_EQ_OQ); }
BC_INLINE reg f_fill(bool on) { return _mm256_castsi256_pd(_mm256_set1_epi32(on ? -1 : 0)); }
#if defined(__GNUC__) && !defined(__clang__)
// GCC 12 puts a needless comparison before each blend that it is asked for by name.
BC_INLINE reg r_where(reg m, reg a, reg b) {
    if (__builtin_constant_p(a[0]) && a[0] == 0) return _mm256_andnot_pd(m, b);
    if (__builtin_constant_p(b[0]) && b[0] == 0) return _mm256_and_pd(m, a);
    reg z;
    __asm__("vblendvpd %3, %2, %1, %0" : "=x"(z) : "x"(b), "xm"(a), "x"(m));
    return z;
}
#else
BC_INLINE reg r_where(reg m, reg a, reg b) { return _mm256_blendv_pd(b, a, m); }
#endif
BC_INLINE reg r_exponent(reg a) {
    return _mm256_castsi256_pd(_mm256_slli_epi64(_mm256_castpd_si256(a), 52));
}
BC_INLINE reg r_high_bits(reg a) {
    return _mm256_castsi256_pd(_mm256_srli_epi64(_mm256_castpd_si256(a), 52));
}
// The indices of a double's two halves. A true flag is -1.
BC_INLINE reg r_choice(reg a, reg b, reg c) {
    __m256i sum = _mm256_add_epi32(_mm256_castpd_si256(a), _mm256_castpd_si256(b));
    sum = _mm256_slli_epi32(_mm256_add_epi32(sum, _mm256_castpd_si256(c)), 1);
    return _mm256_castsi256_pd(_mm256_sub_epi32(_mm256_set1_epi64x(1LL << 32), sum));
}
BC_INLINE reg r_chosen(const double* four, reg index) {
    __m256 table = _mm256_loadu_ps((const float*)four);
    return _mm256_castps_pd(_mm256_permutevar8x32_ps(table, _mm256_castpd_si256(index)));
}
#elif BC_BITS == 128
#define BC_PD(name) _mm_##name##_pd
typedef BC_VECTOR(__m128d) reg;
BC_INLINE reg r_lt(reg a, reg b) { return _mm_cmplt_pd(a, b); }
BC_INLINE reg r_le(reg a, reg b) { return _mm_cmple_pd(a, b); }
BC_INLINE reg r_eq(reg a, reg b) { return _mm_cmpeq_pd(a, b); }
BC_INLINE reg f_fill(bool on) { return _mm_castsi128_pd(_mm_set1_epi32(on ? -1 : 0)); }
BC_INLINE reg r_where(reg m, reg a, reg b) {
    return _mm_or_pd(_mm_and_pd(m, a), _mm_andnot_pd(m, b));
}
BC_INLINE reg r_exponent(reg a) {
    return _mm_castsi128_pd(_mm_slli_epi64(_mm_castpd_si128(a), 52));
}
BC_INLINE reg r_high_bits(reg a) {
    return _mm_castsi128_pd(_mm_srli_epi64(_mm_castpd_si128(a), 52));
}
#endif

#if BC_X86 && BC_BITS < 512
typedef reg flag;
BC_INLINE flag f_and(flag a, flag b) { return BC_PD(and)(a, b); }
BC_INLINE flag f_or(flag a, flag b) { return BC_PD(or)(a, b); }
BC_INLINE flag f_xor(flag a, flag b) { return BC_PD(xor)(a, b); }
BC_INLINE unsigned f_bits(flag a) { return BC_PD(movemask)(a); }
#endif

#if BC_X86
BC_INLINE reg r_fill(double a) { return BC_PD(set1)(a); }
BC_INLINE reg r_load(const void* p) { return BC_PD(loadu)((const double*)p); }
BC_INLINE void r_store(void* p, reg a) { BC_PD(storeu)((double*)p, a); }
BC_INLINE reg r_add(reg a, reg b) { return BC_PD(add)(a, b); }
BC_INLINE reg r_sub(reg a, reg b) { return BC_PD(sub)(a, b); }
BC_INLINE reg r_mul(reg a, reg b) { return BC_PD(mul)(a, b); }
BC_INLINE reg r_div(reg a, reg b) { return BC_PD(div)(a, b); }
BC_INLINE reg r_min(reg a, reg b) { return BC_PD(min)(a, b); }
BC_INLINE reg r_max(reg a, reg b) { return BC_PD(max)(a, b); }
BC_INLINE reg r_sqrt(reg a) { return BC_PD(sqrt)(a); }
BC_INLINE reg r_abs(reg a) { return BC_PD(andnot)(r_fill(-0.0), a); }
BC_INLINE reg r_log2(reg a) {
    return r_sub(BC_PD(or)(r_high_bits(a), r_fill(0x1p52)), r_fill(0x1p52 + 1023));
}
#define BC_PREFETCH(p) _mm_prefetch((const char*)(p), _MM_HINT_T0)
#elif !BC_NEON
typedef double reg;
typedef bool flag;
BC_INLINE flag r_lt(reg a, reg b) { return a < b; }
BC_INLINE flag r_le(reg a, reg b) { return a <= b; }
BC_INLINE flag r_eq(reg a, reg b) { return a == b; }
BC_INLINE flag f_and(flag a, flag b) { return a & b; }
BC_INLINE flag f_or(flag a, flag b) { return a | b; }
BC_INLINE flag f_xor(flag a, flag b) { return a != b; }
BC_INLINE flag f_fill(bool on) { return on; }
BC_INLINE unsigned f_bits(flag a) { return a; }
BC_INLINE reg r_where(flag m, reg a, reg b) { return m ? a : b; }
BC_INLINE reg r_fill(double a) { return a; }
BC_INLINE reg r_load(const void* p) { reg a; memcpy(&a, p, 8); return a; }
BC_INLINE void r_store(void* p, reg a) { memcpy(p, &a, 8); }
BC_INLINE reg r_add(reg a, reg b) { return a + b; }
BC_INLINE reg r_sub(reg a, reg b) { return a - b; }
BC_INLINE reg r_mul(reg a, reg b) { return a * b; }
BC_INLINE reg r_div(reg a, reg b) { return a / b; }
BC_INLINE reg r_min(reg a, reg b) { return a < b ? a : b; }
BC_INLINE reg r_max(reg a, reg b) { return a > b ? a : b; }
BC_INLINE reg r_sqrt(reg a) { return sqrt(a); }
BC_INLINE reg r_abs(reg a) { return fabs(a); }
BC_INLINE reg r_exponent(reg a) {
    uint64_t bits;
    memcpy(&bits, &a, 8);
    bits <<= 52;
    return r_load(&bits);
}
BC_INLINE reg r_log2(reg a) {
    uint64_t bits;
    memcpy(&bits, &a, 8);
    return (double)((int)(bits >> 52) - 1023);
}
#define BC_PREFETCH(p) ((void)0)
#endif

// Reading lanes of type T that lie `stride` bytes apart, without a detour through memory.
template <class T> BC_INLINE double r_item(const char* p) {
    T item;
    memcpy(&item, p, sizeof item);
    return (double)item;
}
template <class T> BC_INLINE reg r_gather(const char* p, ptrdiff_t stride) {
#define BC_AT(i) r_item<T>(p + i * stride)
#if BC_BITS == 512
    return _mm512_setr_pd(
        BC_AT(0), BC_AT(1), BC_AT(2), BC_AT(3), BC_AT(4), BC_AT(5), BC_AT(6), BC_AT(7));
#elif BC_BITS == 256
    return _mm256_setr_pd(BC_AT(0), BC_AT(1), BC_AT(2), BC_AT(3));
#elif BC_NEON
    return vcombine_f64(vdup_n_f64(BC_AT(0)), vdup_n_f64(BC_AT(1)));
#elif BC_BITS == 128
    return _mm_setr_pd(BC_AT(0), BC_AT(1));
#else
    return BC_AT(0);
#endif
}
BC_INLINE reg r_widen(const char* floats) {
#if BC_BITS == 512
    return _mm512_cvtps_pd(_mm256_loadu_ps((const float*)floats));
#elif BC_BITS == 256
    return _mm256_cvtps_pd(_mm_loadu_ps((const float*)floats));
#else
    return r_gather<float>(floats, sizeof(float));
#endif
}

// 1/a for a finite a. r_rough has at least four digits: enough to scale by, or for a step that a
// later one corrects. r_near has eight, and r_inverse all. With AVX-512 they beat dividing.
#if BC_BITS == 512
BC_INLINE reg r_rough(reg a) { return _mm512_rcp14_pd(a); }
BC_INLINE reg r_near(reg a) {
    reg r = r_rough(a);
    return _mm512_fmadd_pd(r, _mm512_fnmadd_pd(a, r, r_fill(1.0)), r);
}
BC_INLINE reg r_inverse(reg a) {
    reg r = r_rough(a), e = _mm512_fnmadd_pd(a, r, r_fill(1.0));
    r = _mm512_fmadd_pd(r, e, r);
    return _mm512_fmadd_pd(r, r_mul(e, e), r);
}
#else
BC_INLINE reg r_rough(reg a) { return r_div(r_fill(1.0), a); }
BC_INLINE reg r_near(reg a) { return r_rough(a); }
BC_INLINE reg r_inverse(reg a) { return r_rough(a); }
#endif
