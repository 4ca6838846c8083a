#ifndef _SETJMP_H
#define _SETJMP_H

/* The return address, and what a call preserves: d2 to d7, a2 to a7 and, with an FPU, fp2 to fp7. */
typedef void *jmp_buf[1 + 12 + 6 * 3];

int setjmp(jmp_buf) __attribute__((__returns_twice__));
void longjmp(jmp_buf, int) __attribute__((__noreturn__));

#endif
