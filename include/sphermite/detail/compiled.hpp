// Header-only by default. A project that bakes in many files can compile the heavy functions once instead:
// define SPHERMITE_COMPILED everywhere, and in one file also define SPHERMITE_IMPLEMENTATION and include
// sphermite.hpp.
#pragma once

#if defined(SPHERMITE_COMPILED)
#define SPHERMITE_HEAVY
#else
#define SPHERMITE_HEAVY inline
#endif

#if !defined(SPHERMITE_COMPILED) || defined(SPHERMITE_IMPLEMENTATION)
#define SPHERMITE_DEFINE_HEAVY
#endif
