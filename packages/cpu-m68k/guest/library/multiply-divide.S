/* 32-bit multiplication and division for the 68000 and 68010, whose instructions take 16-bit operands. */
#include <m68k/assembly.h>

#if !defined(__mcoldfire__) && !defined(__mc68020__) && !defined(__mc68030__) && !defined(__mc68040__) && \
    !defined(__mc68060__)

#define FIRST 4
#define SECOND 8
#define LOW_HALF 2

FUNCTION __mulsi3
	move.w	FIRST(%sp), %d1
	mulu.w	SECOND + LOW_HALF(%sp), %d1
	move.w	SECOND(%sp), %d0
	mulu.w	FIRST + LOW_HALF(%sp), %d0
	add.w	%d0, %d1
	swap	%d1
	clr.w	%d1
	move.w	FIRST + LOW_HALF(%sp), %d0
	mulu.w	SECOND + LOW_HALF(%sp), %d0
	add.l	%d1, %d0
	rts
END __mulsi3

/* Divides d0 by d1, and leaves the remainder in d1. A divisor of zero traps, as it does on the later models. */
FUNCTION __divide
	move.l	%d2, %a0
	move.l	%d1, %d2
	/* The dividend's high half is the first partial remainder. */
	move.l	%d0, %d1
	clr.w	%d1
	swap	%d1
	cmp.l	#0xffff, %d2
	bhi.s	1f

	/* A short divisor: two digits of long division in base 65536. */
	divu.w	%d2, %d1
	swap	%d0
	move.w	%d1, %d0
	swap	%d0
	move.w	%d0, %d1
	divu.w	%d2, %d1
	move.w	%d1, %d0
	clr.w	%d1
	swap	%d1
	move.l	%a0, %d2
	rts

	/* A long one: the quotient has 16 bits, which enter d0 as the dividend's leave it. */
1:	move.l	%d2, %a1
	swap	%d0
	clr.w	%d0
	moveq	#16 - 1, %d2
2:	add.l	%d0, %d0
	addx.l	%d1, %d1
	cmp.l	%a1, %d1
	bcs.s	3f
	sub.l	%a1, %d1
	addq.w	#1, %d0
3:	dbra	%d2, 2b
	move.l	%a0, %d2
	rts
END __divide

.macro LOAD_MAGNITUDE argument, register
	move.l	\argument(%sp), \register
	bpl.s	1f
	neg.l	\register
1:
.endm

.macro NEGATE_WITH argument
	tst.w	\argument(%sp)
	bpl.s	1f
	neg.l	%d0
1:
.endm

FUNCTION __udivsi3
	movem.l	FIRST(%sp), %d0-%d1
	jmp	__divide
END __udivsi3

FUNCTION __umodsi3
	movem.l	FIRST(%sp), %d0-%d1
	jsr	__divide
	move.l	%d1, %d0
	rts
END __umodsi3

FUNCTION __divsi3
	LOAD_MAGNITUDE FIRST, %d0
	LOAD_MAGNITUDE SECOND, %d1
	jsr	__divide
	NEGATE_WITH FIRST
	NEGATE_WITH SECOND
	rts
END __divsi3

FUNCTION __modsi3
	LOAD_MAGNITUDE FIRST, %d0
	LOAD_MAGNITUDE SECOND, %d1
	jsr	__divide
	move.l	%d1, %d0
	NEGATE_WITH FIRST
	rts
END __modsi3

#endif
