/*
 * Complex multiplication and division, with the rules for infinities of C11 G.5.1. The file that includes this
 * defines the type PART, its FREXP and LDEXP, and the names MULTIPLY and DIVIDE.
 */
#include <math.h>
#include <stdbool.h>

static PART with_sign(PART magnitude, PART sign) { return signbit(sign) ? -magnitude : magnitude; }
static bool is_infinite(PART re, PART im) { return isinf(re) || isinf(im); }
static bool is_finite(PART re, PART im) { return isfinite(re) && isfinite(im); }

/* One part of an infinite number, reduced to the direction in which the number lies. */
static PART direction(PART part) { return with_sign(isinf(part) ? 1 : 0, part); }
static PART without_nan(PART part) { return isnan(part) ? with_sign(0, part) : part; }

PART _Complex MULTIPLY(PART a, PART b, PART c, PART d) {
  PART re = a * c - b * d, im = a * d + b * c;
  if (!isnan(re) || !isnan(im)) return __builtin_complex(re, im);

  bool left = is_infinite(a, b), right = is_infinite(c, d);
  bool overflowed = is_infinite(a * c, b * d) || is_infinite(a * d, b * c);
  if (!left && !right && !overflowed) return __builtin_complex(re, im);
  a = left ? direction(a) : without_nan(a);
  b = left ? direction(b) : without_nan(b);
  c = right ? direction(c) : without_nan(c);
  d = right ? direction(d) : without_nan(d);
  return __builtin_complex(HUGE_VAL * (a * c - b * d), HUGE_VAL * (a * d + b * c));
}

/* fraction * 2^exponent: a number whose exponent cannot overflow or underflow. */
typedef struct {
  PART fraction;
  int exponent;
} Unbounded;

static Unbounded product(PART x, PART y) {
  int x_exponent, y_exponent;
  PART fraction = FREXP(x, &x_exponent) * FREXP(y, &y_exponent);
  return (Unbounded){fraction, x_exponent + y_exponent};
}

static Unbounded sum(Unbounded x, Unbounded y) {
  bool x_leads = y.fraction == 0 || (x.fraction != 0 && x.exponent > y.exponent);
  int exponent = x_leads ? x.exponent : y.exponent;
  PART fraction = LDEXP(x.fraction, x.exponent - exponent) + LDEXP(y.fraction, y.exponent - exponent);
  return (Unbounded){fraction, exponent};
}

static PART quotient(Unbounded x, Unbounded y) {
  return LDEXP(x.fraction / y.fraction, x.exponent - y.exponent);
}

PART _Complex DIVIDE(PART a, PART b, PART c, PART d) {
  if (c == 0 && d == 0) return __builtin_complex(a * with_sign(HUGE_VAL, c), b * with_sign(HUGE_VAL, c));
  if (is_infinite(a, b) && is_finite(c, d)) {
    a = direction(a);
    b = direction(b);
    return __builtin_complex(HUGE_VAL * (a * c + b * d), HUGE_VAL * (b * c - a * d));
  }
  if (is_finite(a, b) && is_infinite(c, d)) {
    c = direction(c);
    d = direction(d);
    return __builtin_complex(with_sign(0, a * c + b * d), with_sign(0, b * c - a * d));
  }

  Unbounded norm = sum(product(c, c), product(d, d));
  return __builtin_complex(quotient(sum(product(a, c), product(b, d)), norm),
                           quotient(sum(product(b, c), product(-a, d)), norm));
}
