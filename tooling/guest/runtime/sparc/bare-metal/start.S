/* The trap table (7.3), and the first and last instructions of a program. */
#include <sparc/assembly.h>

/* RTEMS's way to end: error mode, with a system call number, a fatal source and a code in %g1 to %g3. */
#define SYSTEM_CALL_EXIT 1
#define RTEMS_FATAL_SOURCE_EXIT 5

/* A trap with traps disabled halts the processor, and %tbr still tells which trap came first. */
.macro UNEXPECTED_UP_TO type
	.rept	\type - (. - trap_table) / 16
	ta	0
	nop
	nop
	nop
	.endr
.endm

.macro ENTRY type, handler, argument=0
	UNEXPECTED_UP_TO \type
	rd	%psr, %l0
	rd	%wim, %l3
	ba	\handler
	 mov	\argument, %l4
.endm

	.section .trap_table, "ax"
	.global	trap_table
	.type	trap_table, #function
trap_table:
	ENTRY	0, __reset
	ENTRY	TT_WINDOW_OVERFLOW, __window_overflow
	ENTRY	TT_WINDOW_UNDERFLOW, __window_underflow
	.irp	level, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
	ENTRY	(TT_INTERRUPT + \level), __interrupt_trap, \level
	.endr
	ENTRY	(TT_SOFTWARE + TRAP_FLUSH_WINDOWS), __flush_windows_trap
	UNEXPECTED_UP_TO TRAP_TYPES
END trap_table

FUNCTION __reset
	set	PSR_EF | PSR_S, %g1
	wr	%g1, %psr
	set	trap_table, %g2
	wr	%g2, %tbr

	/* WIM has a bit for each window that exists (4.2), so counting the bits that stick counts windows. */
	wr	%g0, -1, %wim
	SETTLE
	rd	%wim, %g2
	mov	-1, %g3
1:	srl	%g2, 1, %g2
	tst	%g2
	bne	1b
	 inc	%g3
	wr	%g0, 1 << 1, %wim

	set	__bss_start, %o0
	set	__bss_end, %o1
	ba	3f
	 cmp	%o0, %o1
2:	add	%o0, 4, %o0
	cmp	%o0, %o1
3:	blu,a	2b
	 clr	[%o0]

	sethi	%hi(__last_window), %g2
	st	%g3, [%g2 + %lo(__last_window)]
	set	__stack_end - MINIMUM_FRAME, %sp
	clr	%fp
	wr	%g1, PSR_ET, %psr
	SETTLE

	/* Round to nearest, with no exception enabled. */
	clr	[%sp]
	ld	[%sp], %fsr
	call	__run_program
	 nop
END __reset

FUNCTION __platform_exit
	rd	%psr, %g1
	or	%g1, PSR_PIL, %g1
	/* Interrupts are masked first: one may be taken while a write that clears ET is on its way (B.29). */
	wr	%g1, %psr
	andn	%g1, PSR_ET, %g1
	SETTLE
	wr	%g1, %psr
	mov	SYSTEM_CALL_EXIT, %g1
	mov	RTEMS_FATAL_SOURCE_EXIT, %g2
	mov	%o0, %g3
	ta	0
END __platform_exit
