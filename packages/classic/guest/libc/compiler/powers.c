/* Whole powers, for __builtin_powi and for pow under -ffast-math. */

double __powidf2(double base, int exponent) {
  double power = 1;
  for (unsigned rest = exponent < 0 ? -(unsigned)exponent : (unsigned)exponent; rest != 0; rest >>= 1) {
    if (rest & 1) power *= base;
    if (rest > 1) base *= base;
  }
  return exponent < 0 ? 1 / power : power;
}

float __powisf2(float base, int exponent) { return __powidf2(base, exponent); }
