#ifndef VALIDATION_H
#define VALIDATION_H

#include <stdint.h>

/* What each architecture supplies, in assembly. */

/*
 * Gives every register a value, works on them with every kind of control transfer and `depth` nested
 * calls, and stores them all in port_registers. The result depends on nothing but the task and `depth`.
 * Each instruction from here to port_exercise_end must run at least once.
 */
void port_exercise(uintptr_t depth);
extern uint32_t port_registers[], port_registers_end[];

/* Changes every register that a function may, and the floating-point ones too if asked. */
void port_clobber(uintptr_t with_floating_point);

/* Calls function(argument) directly. Returns 0 if it kept every register that the ABI preserves. */
uintptr_t port_call_and_compare(void *function, uintptr_t argument);

#endif
