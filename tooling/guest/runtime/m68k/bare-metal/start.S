/* The vector table, the first instructions of a program, and the way into an interrupt handler. */
#include <m68k/assembly.h>

#define VECTORS 256
#define FIRST_AUTOVECTOR 25
#define LEVELS 7
#define SUPERVISOR_UNMASKED 0x2000

/* The registers that a call does not preserve. */
#define SCRATCH %d0-%d1/%a0-%a1
#define SCRATCH_SIZE 16

#ifdef __mcoldfire__
#define FRAME_PC 4
#else
#define FRAME_PC 2
#endif

/* Any other exception has no handler, unless a software package installs one. */
	.section .trap_table, "ax"
	.long	__stack_end, __reset
	.org	4 * FIRST_AUTOVECTOR
	.rept	LEVELS
	.long	__interrupt
	.endr
	.org	4 * VECTORS

FUNCTION __reset
	lea	__bss_start, %a0
	bra.s	2f
1:	clr.l	(%a0)+
2:	cmp.l	#__bss_end, %a0
	bcs.s	1b
	sub.l	%a6, %a6
	move.w	#SUPERVISOR_UNMASKED, %sr
	jmp	__run_program
END __reset

/* Calls m68k_interrupt_handler with the interrupted PC. */
FUNCTION __interrupt
	lea	-SCRATCH_SIZE(%sp), %sp
	movem.l	SCRATCH, (%sp)
	move.l	SCRATCH_SIZE + FRAME_PC(%sp), %d0
#ifdef __HAVE_68881__
	fsave	-(%sp)
	fmovem.x %fp0-%fp1, -(%sp)
	fmovem.l %fpcr/%fpsr/%fpiar, -(%sp)
	/* For the 68040, GCC changes the rounding mode around each conversion to an integer. */
	fmove.l	#0, %fpcr
#endif
	move.l	%d0, -(%sp)
	move.l	m68k_interrupt_handler, %a0
	jsr	(%a0)
	addq.l	#4, %sp
#ifdef __HAVE_68881__
	fmovem.l (%sp)+, %fpcr/%fpsr/%fpiar
	fmovem.x (%sp)+, %fp0-%fp1
	frestore (%sp)+
#endif
	movem.l	(%sp), SCRATCH
	lea	SCRATCH_SIZE(%sp), %sp
	rte
END __interrupt

FUNCTION board_power_down
	stop	#SUPERVISOR_UNMASKED
	rts
END board_power_down

	.comm	m68k_interrupt_handler, 4, 4
