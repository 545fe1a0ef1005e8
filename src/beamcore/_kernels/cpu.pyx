"""Which instruction sets this processor and its operating system can run."""

cdef extern from *:
    """
    #if defined(_M_X64)
    #include <intrin.h>
    static int bc_level(void) {
        int basic[4], extended[4];
        __cpuid(basic, 1);
        __cpuidex(extended, 7, 0);
        if (!(basic[2] >> 27 & 1) || !(basic[2] >> 12 & 1)) return 0;
        unsigned long long saved = _xgetbv(0);
        if ((saved & 0x06) != 0x06 || !(extended[1] >> 5 & 1)) return 0;
        return (saved & 0xe0) == 0xe0 && (extended[1] & 0xd0030000) == 0xd0030000 ? 2 : 1;
    }
    #elif defined(__x86_64__)
    static int bc_level(void) {
        __builtin_cpu_init();
        if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return 0;
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")
            && __builtin_cpu_supports("avx512vl") ? 2 : 1;
    }
    #elif defined(__aarch64__) || defined(_M_ARM64)
    static int bc_level(void) { return -1; }  // every 64-bit ARM processor has NEON
    #else
    static int bc_level(void) { return 0; }
    #endif
    """
    int bc_level()


def supported():
    """The names of the instruction sets, slowest first."""
    if bc_level() < 0:
        return ("baseline", "neon")
    return ("baseline", "avx2", "avx512")[: bc_level() + 1]


cdef extern from *:
    """
    #ifdef __linux__
    #include <sched.h>
    #define bc_current_core() sched_getcpu()
    #else
    #define bc_current_core() (-1)
    #endif
    """
    int bc_current_core()


def current_core():
    """The core on which this thread is running, or -1 where the system does not say."""
    return bc_current_core()
