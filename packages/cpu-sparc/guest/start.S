/* What the RTEMS CPU Architecture Supplement asks of a SPARC BSP: a trap table, and a processor fit to run C. */
#include <sparc/assembly.h>

#define WINDOWS SPARC_NUMBER_OF_REGISTER_WINDOWS

/* The executive takes every trap whose entry starts with `ta 0`. */
.macro LEAVE_TO_EXECUTIVE_UP_TO type
	.rept	\type - (. - trap_table) / 16
	ta	0
	.skip	12
	.endr
.endm

.macro HANDLE type, handler
	LEAVE_TO_EXECUTIVE_UP_TO \type
	rd	%psr, %l0
	ba	\handler
	 rd	%wim, %l3
	nop
.endm

.macro RETRY_INSTRUCTION
	jmp	%l1
	 rett	%l2
.endm

.macro SKIP_INSTRUCTION
	jmp	%l2
	 rett	%l2 + 4
.endm

	.section .trap_table, "ax"
	.global	trap_table
	.type	trap_table, #function
trap_table:
	HANDLE	0, _start
	HANDLE	TT_WINDOW_OVERFLOW, _SPARC_Window_overflow
	HANDLE	TT_WINDOW_UNDERFLOW, _SPARC_Window_underflow
	HANDLE	(TT_SOFTWARE + TRAP_FLUSH_WINDOWS), _SPARC_Flush_windows
	HANDLE	(TT_SOFTWARE + TRAP_DISABLE_INTERRUPTS), _SPARC_Disable_interrupts
	HANDLE	(TT_SOFTWARE + TRAP_ENABLE_INTERRUPTS), _SPARC_Enable_interrupts
	LEAVE_TO_EXECUTIVE_UP_TO TRAP_TYPES
END trap_table

/* The linker script puts this section straight after the executive's header. */
FUNCTION _start
	.global	hard_reset
hard_reset:
	set	trap_table, %g1
	wr	%g1, %tbr
	set	PSR_S | PSR_PIL | (SPARC_HAS_FPU * PSR_EF), %g1
	wr	%g1, %psr
	wr	%g0, 1 << 1, %wim
	SETTLE
	set	_ISR_Stack_area_end - MINIMUM_FRAME, %sp
	clr	%fp
	wr	%g1, PSR_ET, %psr

	set	__bss_start, %o0
	set	__bss_end, %o1
	clr	%o2
	ba	2f
	 clr	%o3
1:	add	%o0, 8, %o0
2:	cmp	%o0, %o1
	blu,a	1b
	 std	%o2, [%o0]

#if SPARC_HAS_FPU
	/* Round to nearest, with no exception enabled. */
	clr	[%sp]
	ld	[%sp], %fsr
#endif
	call	rtems_initialize_executive
	 nop
END _start

/* The trap has entered the one invalid window. The next is the oldest: it is stored, and becomes the invalid one. */
FUNCTION _SPARC_Window_overflow
	mov	%g1, %l7
	sll	%l3, WINDOWS - 1, %g1
	srl	%l3, 1, %l3
	or	%g1, %l3, %g1
	save
	wr	%g1, %wim
	STORE_WINDOW
	restore
	mov	%l7, %g1
	RETRY_INSTRUCTION
END _SPARC_Window_overflow

FUNCTION _SPARC_Window_underflow
	srl	%l3, WINDOWS - 1, %l4
	sll	%l3, 1, %l3
	wr	%l3, %l4, %wim
	SETTLE
	restore
	restore
	LOAD_WINDOW
	save
	save
	RETRY_INSTRUCTION
END _SPARC_Window_underflow

/* Stores every window in use, and leaves only the trapping one valid. A shift by the PSR uses just its CWP. */
FUNCTION _SPARC_Flush_windows
	mov	%g1, %l5
	mov	%g2, %l6
	mov	%g3, %l7
	wr	%g0, %wim
	mov	%l0, %g1
	mov	%l3, %g2
	nop
1:	restore
	rd	%psr, %g3
	srl	%g2, %g3, %g3
	btst	1, %g3
	bne	2f
	 nop
	STORE_WINDOW
	ba,a	1b

2:	wr	%g1, %psr
	SETTLE
	restore
	restore
	rd	%psr, %g3
	wr	%g1, %psr
	mov	1, %g2
	sll	%g2, %g3, %g2
	wr	%g2, %wim
	mov	%l5, %g1
	mov	%l6, %g2
	mov	%l7, %g3
	SKIP_INSTRUCTION
END _SPARC_Flush_windows

/* Returns the PSR of the trapping code in %g1: its level is the PIL field. */
FUNCTION _SPARC_Disable_interrupts
	or	%l0, PSR_PIL, %l4
	wr	%l4, %psr
	or	%l0, PSR_ET, %g1
	nop
	nop
	SKIP_INSTRUCTION
END _SPARC_Disable_interrupts

/* Takes the new level from the PIL field of %g1. */
FUNCTION _SPARC_Enable_interrupts
	andn	%l0, PSR_PIL, %l0
	and	%g1, PSR_PIL, %l4
	wr	%l0, %l4, %psr
	SETTLE
	SKIP_INSTRUCTION
END _SPARC_Enable_interrupts
