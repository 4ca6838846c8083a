/* The executive's BSP for gen68k. Line n interrupts at level n. The console has line 3, and the clock line 5. */
#pragma once
#include <m68k/vectors.h>
#include <rtems.h>
#include <rtems/irq-extension.h>

#define LIBBSP_M68K_GEN68K_BSP_H

#define BSP_INTERRUPT_VECTOR_COUNT 8
