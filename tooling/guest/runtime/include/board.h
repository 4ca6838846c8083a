/* What a bare-metal program can ask of any board, beyond the C library. */
#ifndef _BOARD_H
#define _BOARD_H

#include <stdint.h>

extern const char board_name[];

/* Runs with other interrupts masked. It may use floating point. */
typedef void (*InterruptHandler)(uintptr_t interrupted_pc);

void board_start_timer(uint32_t period_in_microseconds, InterruptHandler handler);
void board_stop_timer(void);

/* Stops the processor until the next interrupt. */
void board_power_down(void);

#endif
