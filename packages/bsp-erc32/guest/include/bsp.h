/* The executive's BSP for the ERC32. It uses UART A and the real-time clock. */
#pragma once
#include <erc32.h>
#include <rtems.h>
#include <rtems/irq-extension.h>
#include <sparc/vectors.h>

#define LIBBSP_SPARC_ERC32_BSP_H
