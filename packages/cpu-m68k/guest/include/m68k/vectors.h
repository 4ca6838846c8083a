/* The part of <bsp.h> that every m68k board shares. */
#pragma once
#include <rtems/rtems/intr.h>

#define SET_VECTOR_RAW 0
#define SET_VECTOR_INT 1

#define M68K_AUTOVECTOR(level) (24 + (level))
#define M68K_TRAP_VECTOR(number) (32 + (number))

/*
 * Installs a C handler (SET_VECTOR_INT), or one that the processor jumps to (SET_VECTOR_RAW), and returns
 * the one before. It does not enable the interrupt's line.
 */
rtems_isr_entry set_vector(rtems_isr_entry handler, rtems_vector_number vector, int type);
