#pragma once
#include <stdbool.h>

/* The executive allocates in one indivisible step, so it has no allocator mutex for a task to own. */
static __inline__ bool _RTEMS_Allocator_is_owner(void) { return false; }
