#ifndef _M68K_INTERRUPTS_H
#define _M68K_INTERRUPTS_H

#include <board.h>

/* The handler of every autovectored interrupt. A board sets it before it enables one. */
extern InterruptHandler m68k_interrupt_handler;

#endif
