/* The System V ABI's multiplication and division, which code for SPARC V7 calls. */
#include <sparc/assembly.h>

/*
 * The signed product of %o0 and %o1, its upper word in %o2 and its lower in %y. MULScc (B.17) takes the
 * multiplier in %y as unsigned, so a negative one counts 2^32 too much.
 */
.macro MULTIPLY_STEPS
	wr	%o0, %y
	sra	%o0, 31, %o3
	and	%o3, %o1, %o3
	andcc	%g0, %g0, %o2
	.rept	32
	mulscc	%o2, %o1, %o2
	.endr
	mulscc	%o2, %g0, %o2
.endm

/* Both return the product's lower word in %o0 and its upper word in %o1. */
FUNCTION .mul
	MULTIPLY_STEPS
	rd	%y, %o0
	retl
	 sub	%o2, %o3, %o1
END .mul

/* MULScc takes the multiplicand as signed, so one with its top bit set counts 2^32 too little. */
FUNCTION .umul
	MULTIPLY_STEPS
	sra	%o1, 31, %o3
	and	%o3, %o0, %o3
	rd	%y, %o0
	retl
	 add	%o2, %o3, %o1
END .umul

.macro DIVISION name, portable
FUNCTION \name
	tst	%o1
	te	TRAP_DIVISION_BY_ZERO
	sethi	%hi(\portable), %g1
	jmp	%g1 + %lo(\portable)
	 nop
END \name
.endm

DIVISION .div, __divsi3
DIVISION .rem, __modsi3
DIVISION .udiv, __udivsi3
DIVISION .urem, __umodsi3
