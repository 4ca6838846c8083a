/* GCC's <limits.h> defines all that ISO C asks for, but insists on including the C library's too. */
