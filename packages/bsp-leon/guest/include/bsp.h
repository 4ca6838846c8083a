/* The executive's BSP for the LEON3. It uses the console's APBUART and the first timer of the GPTIMER. */
#pragma once
#include <rtems.h>
#include <rtems/irq-extension.h>
#include <sparc/vectors.h>

#define LIBBSP_SPARC_LEON3_BSP_H
#define LEON3 1

#define LEON_TRAP_TYPE(source) SPARC_INTERRUPT_SOURCE_TO_TRAP(source)
#define LEON_TRAP_SOURCE(vector) SPARC_INTERRUPT_TRAP_TO_SOURCE(vector)

#define LEON_Clear_interrupt(source) ((void)rtems_interrupt_clear(source))
#define LEON_Force_interrupt(source) ((void)rtems_interrupt_raise(source))
#define LEON_Mask_interrupt(source) ((void)rtems_interrupt_vector_disable(source))
#define LEON_Unmask_interrupt(source) ((void)rtems_interrupt_vector_enable(source))
#define LEON_Is_interrupt_pending(source) _Interrupt_Is_pending(source)
#define LEON_Is_interrupt_masked(source) _Interrupt_Is_masked(source)
