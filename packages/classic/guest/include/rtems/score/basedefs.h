/* Compiler attributes and small macros. */
#pragma once
#include <limits.h>
#include <rtems/score/cpuopts.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif

#define RTEMS_ALIAS(target) __attribute__((__alias__(#target)))
#define RTEMS_ALIGNED(alignment) __attribute__((__aligned__(alignment)))
#define RTEMS_CONST __attribute__((__const__))
#define RTEMS_DEPRECATED __attribute__((__deprecated__))
#define RTEMS_NO_INLINE __attribute__((__noinline__))
#define RTEMS_NO_RETURN __attribute__((__noreturn__))
#define RTEMS_NOINIT RTEMS_SECTION(".noinit")
#define RTEMS_PACKED __attribute__((__packed__))
#define RTEMS_PRINTFLIKE(format, first) __attribute__((__format__(__printf__, format, first)))
#define RTEMS_PURE __attribute__((__pure__))
#define RTEMS_SECTION(name) __attribute__((__section__(name)))
#define RTEMS_UNUSED __attribute__((__unused__))
#define RTEMS_USED __attribute__((__used__))
#define RTEMS_WARN_UNUSED_RESULT __attribute__((__warn_unused_result__))
#define RTEMS_WEAK __attribute__((__weak__))
#define RTEMS_INLINE_ROUTINE static __inline__

#define RTEMS_ALIGN_DOWN(value, alignment) ((value) & ~((alignment) - 1))
#define RTEMS_ALIGN_UP(value, alignment) RTEMS_ALIGN_DOWN((value) + (alignment) - 1, alignment)
#define RTEMS_ALIGNOF(type) __alignof__(type)
#define RTEMS_ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define RTEMS_COMPILER_MEMORY_BARRIER() __asm__ volatile("" : : : "memory")
#define RTEMS_CONCAT(a, b) a##b
#define RTEMS_XCONCAT(a, b) RTEMS_CONCAT(a, b)
#define RTEMS_CONTAINER_OF(pointer, type, member) ((type *)((uintptr_t)(pointer) - offsetof(type, member)))
#define RTEMS_DECONST(type, pointer) ((type)(uintptr_t)(const void *)(pointer))
#define RTEMS_DEVOLATILE(type, pointer) ((type)(uintptr_t)(volatile void *)(pointer))
#define RTEMS_OBFUSCATE_VARIABLE(variable) __asm__("" : "+r"(variable))
#define RTEMS_PREDICT_FALSE(condition) __builtin_expect(!!(condition), 0)
#define RTEMS_PREDICT_TRUE(condition) __builtin_expect(!!(condition), 1)
#define RTEMS_STATIC_ASSERT(condition, name) __extension__ _Static_assert(condition, #name)
#define RTEMS_STRING(...) #__VA_ARGS__
#define RTEMS_XSTRING(...) RTEMS_STRING(__VA_ARGS__)
#define RTEMS_UNREACHABLE() __builtin_unreachable()
