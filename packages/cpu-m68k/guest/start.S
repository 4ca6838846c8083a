/* What the RTEMS CPU Architecture Supplement asks of an m68k BSP: a vector table, and a processor fit to run C. */
#include <m68k/assembly.h>

#define SR_SUPERVISOR 0x2000
#define SR_MASTER 0x1000
#define SR_LEVEL_7 0x0700
#define VECTORS 256

/* The executive takes every vector whose entry is 0. */
	.section .trap_table, "ax"
	.global	vector_table
	.type	vector_table, @object
vector_table:
	.long	_ISR_Stack_area_end, _start
	.fill	VECTORS - 2, 4, 0
END vector_table

/* The linker script puts this section straight after the executive's header. */
FUNCTION _start
	move.w	#SR_SUPERVISOR + SR_LEVEL_7 + M68K_HAS_SEPARATE_STACKS * SR_MASTER, %sr
	lea	_ISR_Stack_area_end, %sp
	sub.l	%fp, %fp
#if M68K_HAS_VBR
	lea	vector_table, %a0
	movec	%a0, %vbr
#endif

	lea	__bss_start, %a0
	lea	__bss_end, %a1
	bra.s	2f
1:	clr.l	(%a0)+
	clr.l	(%a0)+
2:	cmp.l	%a1, %a0
	bcs.s	1b

	jsr	rtems_initialize_executive
END _start

/* No register holds the thread pointer, so the executive keeps it in the first word of the work area. */
FUNCTION __m68k_read_tp
	move.l	WorkAreaBase, %a0
	rts
END __m68k_read_tp
