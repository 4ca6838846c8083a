/* Complex multiplication and division, with the rules for infinities of C11 G.5.1. */
#include <math.h>
#include <stdbool.h>

static bool is_infinite(double re, double im) { return isinf(re) || isinf(im); }
static bool is_finite(double re, double im) { return isfinite(re) && isfinite(im); }

/* One part of an infinite number, reduced to the direction in which the number lies. */
static double direction(double part) { return copysign(isinf(part) ? 1 : 0, part); }
static double without_nan(double part) { return isnan(part) ? copysign(0, part) : part; }

double _Complex __muldc3(double a, double b, double c, double d) {
  double re = a * c - b * d, im = a * d + b * c;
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

/* fraction * 2^exponent: a double whose exponent cannot overflow or underflow. */
typedef struct {
  double fraction;
  int exponent;
} Unbounded;

static Unbounded product(double x, double y) {
  int x_exponent, y_exponent;
  double fraction = frexp(x, &x_exponent) * frexp(y, &y_exponent);
  return (Unbounded){fraction, x_exponent + y_exponent};
}

static Unbounded sum(Unbounded x, Unbounded y) {
  bool x_leads = y.fraction == 0 || (x.fraction != 0 && x.exponent > y.exponent);
  int exponent = x_leads ? x.exponent : y.exponent;
  double fraction = ldexp(x.fraction, x.exponent - exponent) + ldexp(y.fraction, y.exponent - exponent);
  return (Unbounded){fraction, exponent};
}

static double quotient(Unbounded x, Unbounded y) {
  return ldexp(x.fraction / y.fraction, x.exponent - y.exponent);
}

double _Complex __divdc3(double a, double b, double c, double d) {
  if (c == 0 && d == 0) return __builtin_complex(a * copysign(HUGE_VAL, c), b * copysign(HUGE_VAL, c));
  if (is_infinite(a, b) && is_finite(c, d)) {
    a = direction(a);
    b = direction(b);
    return __builtin_complex(HUGE_VAL * (a * c + b * d), HUGE_VAL * (b * c - a * d));
  }
  if (is_finite(a, b) && is_infinite(c, d)) {
    c = direction(c);
    d = direction(d);
    return __builtin_complex(copysign(0, a * c + b * d), copysign(0, b * c - a * d));
  }

  Unbounded norm = sum(product(c, c), product(d, d));
  return __builtin_complex(quotient(sum(product(a, c), product(b, d)), norm),
                           quotient(sum(product(b, c), product(-a, d)), norm));
}

float _Complex __mulsc3(float a, float b, float c, float d) { return __muldc3(a, b, c, d); }
float _Complex __divsc3(float a, float b, float c, float d) { return __divdc3(a, b, c, d); }
