/* Only functions whose results IEEE 754 fixes to the last bit. None sets errno. */
#ifndef _MATH_H
#define _MATH_H

#define HUGE_VAL (__builtin_huge_val())
#define HUGE_VALF (__builtin_huge_valf())
#define HUGE_VALL (__builtin_huge_vall())
#define INFINITY (__builtin_inff())
#define NAN (__builtin_nanf(""))
#define FP_ILOGB0 (-__INT_MAX__)
#define FP_ILOGBNAN __INT_MAX__
#define M_PI 3.14159265358979323846

#define isfinite(x) __builtin_isfinite(x)
#define isinf(x) __builtin_isinf(x)
#define isnan(x) __builtin_isnan(x)
#define isnormal(x) __builtin_isnormal(x)
#define signbit(x) __builtin_signbit(x)

double ceil(double);
float ceilf(float);
double copysign(double, double);
float copysignf(float, float);
double fabs(double);
float fabsf(float);
double floor(double);
float floorf(float);
double fmax(double, double);
float fmaxf(float, float);
double fmin(double, double);
float fminf(float, float);
double frexp(double, int *);
int ilogb(double);
int ilogbf(float);
double ldexp(double, int);
double sqrt(double);
float sqrtf(float);
double trunc(double);
float truncf(float);

long double copysignl(long double, long double);
long double fabsl(long double);
long double fmaxl(long double, long double);
long double fminl(long double, long double);
long double frexpl(long double, int *);
int ilogbl(long double);
long double ldexpl(long double, int);

#endif
