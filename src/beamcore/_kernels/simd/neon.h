// The operations of registers.h on 64-bit ARM.
#pragma once

typedef BC_VECTOR(float64x2_t) reg;
typedef uint64x2_t flag;
BC_INLINE flag r_lt(reg a, reg b) { return vcltq_f64(a, b); }
BC_INLINE flag r_le(reg a, reg b) { return vcleq_f64(a, b); }
BC_INLINE flag r_eq(reg a, reg b) { return vceqq_f64(a, b); }
BC_INLINE flag f_and(flag a, flag b) { return vandq_u64(a, b); }
BC_INLINE flag f_or(flag a, flag b) { return vorrq_u64(a, b); }
BC_INLINE flag f_xor(flag a, flag b) { return veorq_u64(a, b); }
BC_INLINE flag f_fill(bool on) { return vdupq_n_u64(on ? ~(uint64_t)0 : 0); }
BC_INLINE unsigned f_bits(flag a) {
    return vaddv_u32(vand_u32(vmovn_u64(a), vcreate_u32(0x200000001)));
}
BC_INLINE reg r_where(flag m, reg a, reg b) { return vbslq_f64(m, a, b); }
BC_INLINE reg r_fill(double a) { return vdupq_n_f64(a); }
// As bytes, which may lie anywhere and alias anything.
BC_INLINE reg r_load(const void* p) { reg a; memcpy(&a, p, 16); return a; }
BC_INLINE void r_store(void* p, reg a) { memcpy(p, &a, 16); }
BC_INLINE reg r_add(reg a, reg b) { return vaddq_f64(a, b); }
BC_INLINE reg r_sub(reg a, reg b) { return vsubq_f64(a, b); }
BC_INLINE reg r_mul(reg a, reg b) { return vmulq_f64(a, b); }
BC_INLINE reg r_div(reg a, reg b) { return vdivq_f64(a, b); }
// The kernels count on b where either is NaN, which neither of ARM's own minima gives.
BC_INLINE reg r_min(reg a, reg b) { return r_where(r_lt(a, b), a, b); }
BC_INLINE reg r_max(reg a, reg b) { return r_where(r_lt(b, a), a, b); }
BC_INLINE reg r_sqrt(reg a) { return vsqrtq_f64(a); }
BC_INLINE reg r_abs(reg a) { return vabsq_f64(a); }
BC_INLINE reg r_exponent(reg a) {
    return vreinterpretq_f64_u64(vshlq_n_u64(vreinterpretq_u64_f64(a), 52));
}
BC_INLINE reg r_log2(reg a) {
    return r_sub(vcvtq_f64_u64(vshrq_n_u64(vreinterpretq_u64_f64(a), 52)), r_fill(1023.0));
}
#if defined(__GNUC__)
#define BC_PREFETCH(p) __builtin_prefetch((const char*)(p))
#else
#define BC_PREFETCH(p) ((void)0)
#endif
