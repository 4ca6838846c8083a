/*
 * The files in this folder supply the routines that GCC calls where a 32-bit processor lacks an instruction
 * (GCC Internals, "The GCC low-level runtime library"). None may use the operation that it implements, so
 * they work on the halves of a 64-bit integer.
 */
#ifndef HALVES_H
#define HALVES_H

#include <stdint.h>

static inline uint32_t high(uint64_t value) { return value >> 32; }
static inline uint32_t low(uint64_t value) { return value; }
static inline uint64_t join(uint32_t upper, uint32_t lower) { return (uint64_t)upper << 32 | lower; }

#endif
