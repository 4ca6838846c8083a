/* Complex float and double. */
#define PART double
#define FREXP frexp
#define LDEXP ldexp
#define MULTIPLY __muldc3
#define DIVIDE __divdc3
#include "complex-routines.h"

float _Complex __mulsc3(float a, float b, float c, float d) { return __muldc3(a, b, c, d); }
float _Complex __divsc3(float a, float b, float c, float d) { return __divdc3(a, b, c, d); }
