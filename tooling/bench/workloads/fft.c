/* Fourier transforms there and back: single-precision multiplication and addition over arrays. */
#include <math.h>

#include "workload.h"

#define ROUNDS 500
#define POINTS 1024

typedef struct {
  float re, im;
} Complex;

static Complex signal[POINTS], spectrum[POINTS], restored[POINTS], twiddles[POINTS / 2];

/* Halves a right angle down to one step, then goes round the half circle step by step. */
static void prepare_twiddles(void) {
  double cosine = 0, sine = 1, re = 1, im = 0;
  for (int points = 4; points < POINTS; points *= 2) {
    cosine = sqrt((1 + cosine) / 2);
    sine /= 2 * cosine;
  }
  for (int i = 0; i < POINTS / 2; i++) {
    twiddles[i] = (Complex){re, -im};
    double turned = re * cosine - im * sine;
    im = re * sine + im * cosine;
    re = turned;
  }
}

OPAQUE static void transform(Complex *to, const Complex *from) {
  for (unsigned i = 0, reversed = 0; i < POINTS; i++) {
    to[reversed] = from[i];
    for (unsigned bit = POINTS / 2; bit != 0 && !((reversed ^= bit) & bit); bit /= 2) continue;
  }
  for (int half = 1, stride = POINTS / 2; half < POINTS; half *= 2, stride /= 2) {
    for (Complex *group = to; group < to + POINTS; group += 2 * half) {
      for (int i = 0; i < half; i++) {
        Complex w = twiddles[i * stride], a = group[i], b = group[i + half];
        Complex turned = {b.re * w.re - b.im * w.im, b.re * w.im + b.im * w.re};
        group[i] = (Complex){a.re + turned.re, a.im + turned.im};
        group[i + half] = (Complex){a.re - turned.re, a.im - turned.im};
      }
    }
  }
}

int main(void) {
  bool correct = true;
  uint32_t checksum = 0;
  prepare_twiddles();
  for (int round = 0; round < ROUNDS; round++) {
    for (int i = 0; i < POINTS; i++) signal[i] = (Complex){(int8_t)next_random(), (int8_t)next_random()};
    /* Transforming twice reverses a signal and scales it by its length. */
    transform(spectrum, signal);
    transform(restored, spectrum);
    for (unsigned i = 0; i < POINTS; i++) {
      Complex back = restored[-i % POINTS];
      correct &= fabsf(back.re / POINTS - signal[i].re) + fabsf(back.im / POINTS - signal[i].im) < 0.01f;
      checksum = checksum * 3 + (int32_t)(spectrum[i].re * 4096);
    }
  }
  return finish(correct, checksum);
}
