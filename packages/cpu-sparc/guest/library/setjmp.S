#include <sparc/assembly.h>

#define SAVED_SP 0
#define SAVED_RETURN 4

FUNCTION setjmp
	st	%sp, [%o0 + SAVED_SP]
	st	%o7, [%o0 + SAVED_RETURN]
	retl
	 clr	%o0
END setjmp

/* Once every other window is on the stack, RESTORE underflows and loads the frame that %fp names. */
FUNCTION longjmp
	save	%sp, -MINIMUM_FRAME, %sp
	ta	TRAP_FLUSH_WINDOWS
	ld	[%i0 + SAVED_RETURN], %i7
	ld	[%i0 + SAVED_SP], %fp
	tst	%i1
	be,a	1f
	 mov	1, %i1
1:	ret
	 restore %i1, 0, %o0
END longjmp
