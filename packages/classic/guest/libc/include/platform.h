/*
 * What the C library needs from whatever it runs on: the executive, a bare board or an operating system.
 * That also supplies malloc and its kin, __errno_location, and __assertion_failed.
 */
#ifndef _PLATFORM_H
#define _PLATFORM_H

#include <stddef.h>

void __platform_write(const char *bytes, size_t count);

/* Waits for one byte of console input. Returns -1 if no more can ever come. */
int __platform_read(void);

void __platform_exit(int status) __attribute__((__noreturn__));

/* The library's part of starting a program. */
void __run_constructors(void);

#endif
