/* printf conversions for the types of <stdint.h> (C11 7.8.1). */
#ifndef _INTTYPES_H
#define _INTTYPES_H

#include <stdint.h>

#if __SIZEOF_LONG__ == 8
#define __PRI_64 "l"
#define __PRI_PTR "l"
#else
#define __PRI_64 "ll"
#define __PRI_PTR ""
#endif

#define PRId8 "d"
#define PRId16 "d"
#define PRId32 "d"
#define PRId64 __PRI_64 "d"
#define PRIdMAX __PRI_64 "d"
#define PRIdPTR __PRI_PTR "d"

#define PRIi8 "i"
#define PRIi16 "i"
#define PRIi32 "i"
#define PRIi64 __PRI_64 "i"
#define PRIiMAX __PRI_64 "i"
#define PRIiPTR __PRI_PTR "i"

#define PRIo8 "o"
#define PRIo16 "o"
#define PRIo32 "o"
#define PRIo64 __PRI_64 "o"
#define PRIoMAX __PRI_64 "o"
#define PRIoPTR __PRI_PTR "o"

#define PRIu8 "u"
#define PRIu16 "u"
#define PRIu32 "u"
#define PRIu64 __PRI_64 "u"
#define PRIuMAX __PRI_64 "u"
#define PRIuPTR __PRI_PTR "u"

#define PRIx8 "x"
#define PRIx16 "x"
#define PRIx32 "x"
#define PRIx64 __PRI_64 "x"
#define PRIxMAX __PRI_64 "x"
#define PRIxPTR __PRI_PTR "x"

#define PRIX8 "X"
#define PRIX16 "X"
#define PRIX32 "X"
#define PRIX64 __PRI_64 "X"
#define PRIXMAX __PRI_64 "X"
#define PRIXPTR __PRI_PTR "X"

#endif
