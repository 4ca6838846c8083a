/* GCC's <stdint.h> defers to the C library's in a hosted compilation. Its freestanding one is complete. */
#include <stdint-gcc.h>
