/* The executive's BSP for the MVME167. It uses the CD2401's second channel and the VMEchip2's first tick timer. */
#pragma once
#include <m68k/vectors.h>
#include <rtems.h>
#include <rtems/irq-extension.h>

#define LIBBSP_M68K_MVME167_BSP_H

#define MVME167_VMECHIP2 0xfff40000
#define MVME167_PCCCHIP2 0xfff42000
#define MVME167_CD2401 0xfff45000

/* A line is a bit, from 8 to 31, of the VMEchip2's local interrupter. Only the software interrupts can be raised. */
#define BSP_INTERRUPT_VECTOR_COUNT 32
#define MVME167_SOFTWARE_LINE(number) (8 + (number))
#define MVME167_TIMER_1_LINE 24
#define MVME167_TIMER_2_LINE 25

/* The first digits of the VMEchip2's vectors, as 167Bug leaves them. */
#define VBR0 0x6
#define VBR1 0x7
