/* What the C library needs from whatever it runs on. A board or an operating system supplies these. */
#ifndef _PLATFORM_H
#define _PLATFORM_H

#include <stddef.h>

/* Called once, before constructors and main. */
void __platform_initialize(void);

void __platform_write(const char *bytes, size_t count);

/* Waits for one byte of console input. Returns -1 if no more can ever come. */
int __platform_read(void);

void __platform_exit(int status) __attribute__((__noreturn__));

/* The memory that malloc may hand out. */
extern char __heap_start[], __heap_end[];

/* The library's entry. The start file calls it with a stack and with .bss cleared. */
void __run_program(void) __attribute__((__noreturn__));

#endif
