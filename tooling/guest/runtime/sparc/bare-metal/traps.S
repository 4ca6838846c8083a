/*
 * Trap handlers. Each starts with traps disabled and with the PSR in %l0, PC and nPC in %l1 and %l2, WIM in
 * %l3 and an argument in %l4. Exactly one window is ever invalid; there may be any number of them from 3 up.
 */
#include <sparc/assembly.h>

	.section .bss
	.align	4
	.global	__last_window, sparc_interrupt_handlers
	.type	__last_window, #object
__last_window:
	.skip	4
END __last_window
	.type	sparc_interrupt_handlers, #object
sparc_interrupt_handlers:
	.skip	16 * 4
END sparc_interrupt_handlers

.macro LAST_WINDOW to
	sethi	%hi(__last_window), \to
	ld	[\to + %lo(__last_window)], \to
.endm

/* Rotates the WIM in %l3. What lands above the last window is lost when it is written. */
.macro ROTATE_WIM by_one, by_the_rest, to
	LAST_WINDOW %l5
	\by_the_rest %l3, %l5, %l5
	\by_one	%l3, 1, \to
	or	\to, %l5, \to
.endm

/* From the invalid window: puts the oldest one on its stack and makes that the invalid one. */
.macro SPILL
	mov	%g1, %l7
	ROTATE_WIM srl, sll, %g1
	save
	wr	%g1, %wim
	STORE_WINDOW
	restore
	mov	%l7, %g1
.endm

/* Makes the invalid window valid, and the next older one invalid. */
.macro RETREAT_WIM
	ROTATE_WIM sll, srl, %l6
	wr	%l6, %wim
	SETTLE
.endm

FUNCTION __window_overflow
	SPILL
	jmp	%l1
	 rett	%l2
END __window_overflow

FUNCTION __window_underflow
	RETREAT_WIM
	restore
	restore
	LOAD_WINDOW
	save
	save
	jmp	%l1
	 rett	%l2
END __window_underflow

FUNCTION __interrupt_trap
	set	__serve_interrupt, %l6
	ba,a	__call_from_trap
END __interrupt_trap

FUNCTION __flush_windows_trap
	mov	%l2, %l1
	add	%l2, 4, %l2
	set	__overflow_all_windows, %l6
	ba,a	__call_from_trap
END __flush_windows_trap

#define SAVED_G2 (MINIMUM_FRAME + 0)
#define SAVED_G4 (MINIMUM_FRAME + 8)
#define SAVED_G6 (MINIMUM_FRAME + 16)
#define TRAP_FRAME (MINIMUM_FRAME + 24)

/* Calls the ordinary function in %l6 with the argument and the PC, traps enabled and interrupts masked. */
FUNCTION __call_from_trap
	/* A trap enters the next window even if it is invalid. The shift uses just the CWP field. */
	srl	%l3, %l0, %l5
	btst	1, %l5
	be	1f
	 nop
	SPILL
1:	sub	%fp, TRAP_FRAME, %sp
	mov	%g1, %l7
	std	%g2, [%sp + SAVED_G2]
	std	%g4, [%sp + SAVED_G4]
	std	%g6, [%sp + SAVED_G6]
	or	%l0, PSR_PIL, %l5
	wr	%l5, %psr
	wr	%l5, PSR_ET, %psr
	mov	%l4, %o0
	mov	%l1, %o1
	rd	%y, %l4
	call	%l6
	 nop

	/* The level stays masked until traps are disabled. */
	wr	%l5, %psr
	wr	%l4, %y
	mov	%l7, %g1
	ldd	[%sp + SAVED_G2], %g2
	ldd	[%sp + SAVED_G4], %g4
	ldd	[%sp + SAVED_G6], %g6

	/* The interrupted window may have been spilled meanwhile, and RETT must not underflow. */
	rd	%wim, %l3
	ROTATE_WIM srl, sll, %l6
	srl	%l6, %l0, %l6
	btst	1, %l6
	be	2f
	 nop
	RETREAT_WIM
	restore
	LOAD_WINDOW
	save
2:	wr	%l0, %psr
	SETTLE
	jmp	%l1
	 rett	%l2
END __call_from_trap

#define SAVED_FPU MINIMUM_FRAME
#define SAVED_FSR (SAVED_FPU + 32 * 4)
#define FPU_FRAME (SAVED_FSR + 8)
#define EVEN_REGISTERS 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30

/* __serve_interrupt(level, pc). GCC may use floating-point registers even in code that has no floats. */
FUNCTION __serve_interrupt
	save	%sp, -FPU_FRAME, %sp
	st	%fsr, [%sp + SAVED_FSR]
	.irp	n, EVEN_REGISTERS
	std	%f\n, [%sp + SAVED_FPU + 4 * \n]
	.endr
	set	sparc_interrupt_handlers, %l0
	sll	%i0, 2, %l1
	ld	[%l0 + %l1], %l0
	call	%l0
	 mov	%i1, %o0
	.irp	n, EVEN_REGISTERS
	ldd	[%sp + SAVED_FPU + 4 * \n], %f\n
	.endr
	ld	[%sp + SAVED_FSR], %fsr
	ret
	 restore
END __serve_interrupt

/* Going once round the ring of windows leaves the overflow handler to store every one that was in use. */
FUNCTION __overflow_all_windows
	LAST_WINDOW %g1
	mov	%g1, %g2
1:	deccc	%g1
	bne	1b
	 save	%sp, -MINIMUM_FRAME, %sp
2:	deccc	%g2
	bne	2b
	 restore
	retl
	 nop
END __overflow_all_windows
