#pragma once
#include <stddef.h>
#include <stdint.h>

typedef __PTRDIFF_TYPE__ ssize_t;
typedef int64_t off_t;
typedef int64_t time_t;
typedef uint64_t clock_t;
typedef int clockid_t;
typedef long suseconds_t;
typedef uint32_t useconds_t;
