#ifndef _SPARC_INTERRUPTS_H
#define _SPARC_INTERRUPTS_H

#include <board.h>

/* The handler of each interrupt level. A board sets one before it unmasks the level. */
extern InterruptHandler sparc_interrupt_handlers[16];

#endif
