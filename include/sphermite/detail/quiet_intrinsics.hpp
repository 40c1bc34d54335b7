// GCC 12 warns about the undefined register that its own AVX-512 intrinsics start from, wherever they are
// inlined. These two go around a function that runs batches.
#pragma once

#if defined(__GNUC__) && !defined(__clang__)
#define SPHERMITE_BEGIN_INTRINSICS                                                                           \
    _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wuninitialized\"")                     \
        _Pragma("GCC diagnostic ignored \"-Wmaybe-uninitialized\"")
#define SPHERMITE_END_INTRINSICS _Pragma("GCC diagnostic pop")
#else
#define SPHERMITE_BEGIN_INTRINSICS
#define SPHERMITE_END_INTRINSICS
#endif
