/* The executive's BSP for the uC5282. It uses UART 0 and DMA timer 3. */
#pragma once
#include <m68k/vectors.h>
#include <rtems.h>
#include <rtems/irq-extension.h>

#define LIBBSP_M68K_UC5282_BSP_H

#define MCF5282_IPSBAR 0x40000000

/* Lines 1 to 63 are the sources of INTC0, and 65 to 127 those of INTC1. */
#define BSP_INTERRUPT_VECTOR_COUNT 128
#define MCF5282_VECTOR(line) (64 + (line))
#define MCF5282_EDGE_PORT_LINE(pin) (pin)
#define MCF5282_UART_LINE(number) (13 + (number))
#define MCF5282_DMA_TIMER_LINE(number) (19 + (number))
#define MCF5282_PIT_LINE(number) (55 + (number))
