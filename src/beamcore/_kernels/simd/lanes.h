// `num`, the number type of every kernel: LANES samples side by side in BC_REGS registers.
// With BC_DUAL each sample also carries a first derivative, and comparisons read its value alone.
#pragma once
#include "registers.h"

enum { WIDTH = BC_BITS / 64, LANES = WIDTH * BC_REGS, DUAL = BC_DUAL };

// A statement for each register i. A loop would be unrolled only after it had been inlined thousands
// of times, which makes GCC several times slower.
#define BC_FOR(index, statement) { constexpr int i = index; statement; }
#if BC_REGS == 1
#define BC_EACH(s) BC_FOR(0, s)
#elif BC_REGS == 2
#define BC_EACH(s) BC_FOR(0, s) BC_FOR(1, s)
#elif BC_REGS == 4
#define BC_EACH(s) BC_FOR(0, s) BC_FOR(1, s) BC_FOR(2, s) BC_FOR(3, s)
#endif
#define BC_MAP(type, expression) type z; BC_EACH(z.r[i] = expression) return z;

// Left to itself GCC copies a structure through memory, with AVX2 in halves of a register, and the
// next whole load then waits for both halves to land.
#define BC_COPY_BY_REGISTER(type) \
    type() = default; \
    BC_METHOD type(const type& a) { BC_EACH(r[i] = a.r[i]) } \
    BC_METHOD type& operator=(const type& a) { BC_EACH(r[i] = a.r[i]) return *this; }

struct mask {
    flag r[BC_REGS];
    BC_COPY_BY_REGISTER(mask)
};
BC_INLINE mask operator&(const mask& a, const mask& b) { BC_MAP(mask, f_and(a.r[i], b.r[i])) }
BC_INLINE mask operator|(const mask& a, const mask& b) { BC_MAP(mask, f_or(a.r[i], b.r[i])) }
BC_INLINE mask operator^(const mask& a, const mask& b) { BC_MAP(mask, f_xor(a.r[i], b.r[i])) }
BC_INLINE mask every(bool on) { BC_MAP(mask, f_fill(on)) }
BC_INLINE mask operator~(const mask& a) { return a ^ every(true); }
BC_INLINE bool any_of(const mask& a) {
    flag z = a.r[0];
    BC_EACH(if (i) z = f_or(z, a.r[i]))
    return f_bits(z) != 0;
}
BC_INLINE bool all_of(const mask& a) {
    flag z = a.r[0];
    BC_EACH(if (i) z = f_and(z, a.r[i]))
    return f_bits(z) == (1u << WIDTH) - 1;
}
BC_INLINE int first_of(const mask& a) {  // the mask must not be empty
    unsigned bits = 0;
    BC_EACH(bits |= f_bits(a.r[i]) << (i * WIDTH))
#if defined(__GNUC__)
    return __builtin_ctz(bits);
#else
    int n = 0;
    while (!(bits >> n & 1)) n++;
    return n;
#endif
}

struct pack {
    reg r[BC_REGS];
    BC_COPY_BY_REGISTER(pack)
    BC_METHOD pack(double a) { BC_EACH(r[i] = r_fill(a)) }
};
#define BC_BINARY(type, name, op) \
    BC_INLINE type name(const pack& a, const pack& b) { BC_MAP(type, op(a.r[i], b.r[i])) }
BC_BINARY(pack, operator+, r_add)
BC_BINARY(pack, operator-, r_sub)
BC_BINARY(pack, operator*, r_mul)
BC_BINARY(pack, operator/, r_div)
BC_BINARY(pack, lesser, r_min)
BC_BINARY(pack, greater, r_max)
BC_BINARY(mask, lt, r_lt)
BC_BINARY(mask, le, r_le)
BC_BINARY(mask, eq, r_eq)
BC_INLINE pack operator-(const pack& a) { return 0.0 - a; }
BC_INLINE pack magnitude(const pack& a) { BC_MAP(pack, r_abs(a.r[i])) }
BC_INLINE pack square_root(const pack& a) { BC_MAP(pack, r_sqrt(a.r[i])) }
BC_INLINE pack rough_inverse(const pack& a) { BC_MAP(pack, r_rough(a.r[i])) }
BC_INLINE pack near_inverse(const pack& a) { BC_MAP(pack, r_near(a.r[i])) }
BC_INLINE pack inverse_of(const pack& a) { BC_MAP(pack, r_inverse(a.r[i])) }
BC_INLINE pack where(const mask& m, const pack& a, const pack& b) {
    BC_MAP(pack, r_where(m.r[i], a.r[i], b.r[i]))
}
// Adding 1.5 * 2^52 rounds to a whole number, and leaves it in the low bits.
BC_INLINE pack nearest(const pack& a) { return (a + 6755399441055744.0) - 6755399441055744.0; }
BC_INLINE pack two_to_the(const pack& whole) {
    pack biased = whole + (6755399441055744.0 + 1023.0);
    BC_MAP(pack, r_exponent(biased.r[i]))
}
BC_INLINE pack exponent_of(const pack& positive) { BC_MAP(pack, r_log2(positive.r[i])) }
BC_INLINE pack load_lanes(const char* p) { BC_MAP(pack, r_load(p + i * sizeof(reg))) }
BC_INLINE pack load_floats(const char* p) { BC_MAP(pack, r_widen(p + i * WIDTH * sizeof(float))) }
template <class T> BC_INLINE pack gather_lanes(const char* p, ptrdiff_t stride) {
    BC_MAP(pack, r_gather<T>(p + i * WIDTH * stride, stride))
}
BC_INLINE void store_lanes(char* p, const pack& a) { BC_EACH(r_store(p + i * sizeof(reg), a.r[i])) }
enum { AHEAD = 2048 };  // bytes: one block of doubles
BC_INLINE void prefetch_line(const char* p, ptrdiff_t offset) { BC_PREFETCH((uintptr_t)p + offset); }
BC_INLINE void prefetch_lanes(const char* p) {
    for (int i = 0; i < LANES * 8; i += 64) prefetch_line(p, AHEAD + i);
}
// Each lane's entry in a table of four. Each mask holds in no lane where the one before does not.
#if BC_BITS >= 256
struct choice { reg r[BC_REGS]; };
BC_INLINE choice choose_among(const mask& a, const mask& b, const mask& c) {
    BC_MAP(choice, r_choice(a.r[i], b.r[i], c.r[i]))
}
BC_INLINE pack chosen(const double* four, const choice& c) { BC_MAP(pack, r_chosen(four, c.r[i])) }
#else
struct choice { mask second, third, fourth; };
BC_INLINE choice choose_among(const mask& a, const mask& b, const mask& c) { return {a, b, c}; }
BC_INLINE pack chosen(const double* four, const choice& c) {
    return where(c.third, where(c.fourth, four[3], four[2]), where(c.second, four[1], four[0]));
}
#endif
// In `lane` and `set_lane`, n may run on into the packs that follow.
BC_INLINE double lane(const pack& a, size_t n) {
    double z;
    memcpy(&z, (const char*)&a + 8 * n, 8);
    return z;
}
BC_INLINE void set_lane(pack* a, ptrdiff_t n, double value, double) {
    memcpy((char*)a + 8 * n, &value, 8);
}

#if BC_DUAL
struct num {
    pack v, d;
    num() = default;
    BC_METHOD num(const num& a) : v(a.v), d(a.d) {}
    BC_METHOD num& operator=(const num& a) { v = a.v; d = a.d; return *this; }
    BC_METHOD num(double a) : v(a), d(0.0) {}
    BC_METHOD num(const pack& a) : v(a), d(0.0) {}
    BC_METHOD num(const pack& a, const pack& b) : v(a), d(b) {}
};
BC_INLINE pack operator*(double a, const pack& b) { return pack(a) * b; }
BC_INLINE num operator+(const num& a, const num& b) { return num(a.v + b.v, a.d + b.d); }
BC_INLINE num operator-(const num& a, const num& b) { return num(a.v - b.v, a.d - b.d); }
BC_INLINE num operator-(const num& a) { return num(-a.v, -a.d); }
BC_INLINE num operator*(const num& a, const num& b) { return num(a.v * b.v, a.d * b.v + a.v * b.d); }
BC_INLINE num operator/(const num& a, const num& b) {
    pack q = a.v / b.v;
    return num(q, (a.d - q * b.d) / b.v);
}
// A constant has no derivative to multiply by.
BC_INLINE num operator*(double a, const num& b) { return num(pack(a) * b.v, pack(a) * b.d); }
BC_INLINE num operator*(const num& a, double b) { return b * a; }
BC_INLINE num operator+(double a, const num& b) { return num(pack(a) + b.v, b.d); }
BC_INLINE num operator+(const num& a, double b) { return b + a; }
BC_INLINE mask lt(const num& a, const num& b) { return lt(a.v, b.v); }
BC_INLINE mask le(const num& a, const num& b) { return le(a.v, b.v); }
BC_INLINE mask eq(const num& a, const num& b) { return eq(a.v, b.v); }
BC_INLINE mask before(const num& a, const num& b) { return lt(a, b) | (eq(a, b) & lt(a.d, b.d)); }
BC_INLINE num where(const mask& m, const num& a, const num& b) {
    return num(where(m, a.v, b.v), where(m, a.d, b.d));
}
BC_INLINE num lesser(const num& a, const num& b) { return where(lt(a, b), a, b); }
BC_INLINE num greater(const num& a, const num& b) { return where(lt(b, a), a, b); }
BC_INLINE num magnitude(const num& a) { return where(lt(a.v, 0.0), -a, a); }
BC_INLINE num square_root(const num& a) {
    pack s = square_root(a.v);
    return num(s, where(eq(a.d, 0.0), 0.0, 0.5 * a.d / s));
}
BC_INLINE num rough_inverse(const num& a) { return rough_inverse(a.v); }
BC_INLINE num near_inverse(const num& a) { return near_inverse(a.v); }
BC_INLINE num inverse_of(const num& a) {
    pack r = inverse_of(a.v);
    return num(r, -(r * a.d) * r);
}
BC_INLINE num nearest(const num& a) { return nearest(a.v); }
BC_INLINE num two_to_the(const num& a) { return two_to_the(a.v); }
BC_INLINE num exponent_of(const num& a) { return exponent_of(a.v); }
BC_INLINE num primal(const num& a) { return a.v; }
BC_INLINE num tangent(const num& a) { return a.d; }
BC_INLINE num dual(const num& value, const num& rate) { return num(value.v, rate.v); }
BC_INLINE double lane(const num& a, size_t n) { return lane((&a)[n / LANES].v, n % LANES); }
BC_INLINE double lane_rate(const num& a, size_t n) { return lane((&a)[n / LANES].d, n % LANES); }
BC_INLINE void store_lanes(char* p, const num& a) { store_lanes(p, a.v); }
BC_INLINE void set_lane(num* a, size_t n, double value, double rate) {
    set_lane(&a[n / LANES].v, n % LANES, value, 0.0);
    set_lane(&a[n / LANES].d, n % LANES, rate, 0.0);
}
// Calls on literals and plain packs would otherwise be ambiguous.
#define lt(a, b) lt(num(a), num(b))
#define le(a, b) le(num(a), num(b))
#define eq(a, b) eq(num(a), num(b))
#define where(m, a, b) where(m, num(a), num(b))
#define load_lanes(p) num(load_lanes(p))
#else
typedef pack num;
BC_INLINE mask before(const num& a, const num& b) { return lt(a, b); }
BC_INLINE num primal(const num& a) { return a; }
BC_INLINE num tangent(const num&) { return 0.0; }
BC_INLINE num dual(const num& value, const num&) { return value; }
BC_INLINE double lane_rate(const num&, ptrdiff_t) { return 0.0; }
#endif
