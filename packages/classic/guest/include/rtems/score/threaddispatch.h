#pragma once
#include <stdbool.h>

/* False before multitasking, in an interrupt handler, and in the start and switch extensions. */
bool _Thread_Dispatch_is_enabled(void);
