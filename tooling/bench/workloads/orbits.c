/* Planets under gravity, checked by their energy: double precision with divisions and square roots. */
#include <math.h>

#include "workload.h"

#define STEPS 160000
#define BODIES 6
#define STEP 0.002

typedef struct {
  double position[3], velocity[3], mass;
} Body;

static Body bodies[BODIES];

static double separation(const Body *a, const Body *b, double offset[3]) {
  double square = 0;
  for (int axis = 0; axis < 3; axis++) {
    offset[axis] = b->position[axis] - a->position[axis];
    square += offset[axis] * offset[axis];
  }
  return sqrt(square);
}

static void advance(void) {
  for (Body *a = bodies; a < bodies + BODIES; a++) {
    for (Body *b = a + 1; b < bodies + BODIES; b++) {
      double offset[3], distance = separation(a, b, offset), pull = STEP / (distance * distance * distance);
      for (int axis = 0; axis < 3; axis++) {
        a->velocity[axis] += offset[axis] * pull * b->mass;
        b->velocity[axis] -= offset[axis] * pull * a->mass;
      }
    }
    for (int axis = 0; axis < 3; axis++) a->position[axis] += a->velocity[axis] * STEP;
  }
}

static double energy(void) {
  double sum = 0, offset[3];
  for (const Body *a = bodies; a < bodies + BODIES; a++) {
    for (int axis = 0; axis < 3; axis++) sum += a->mass * a->velocity[axis] * a->velocity[axis] / 2;
    for (const Body *b = a + 1; b < bodies + BODIES; b++) sum -= a->mass * b->mass / separation(a, b, offset);
  }
  return sum;
}

int main(void) {
  bodies[0].mass = 1;
  for (int i = 1; i < BODIES; i++) {
    bodies[i] = (Body){.position = {i, 0, 0.01 * i}, .velocity = {0, 1 / sqrt(i), 0}, .mass = 1e-5 * i};
  }
  double before = energy();
  for (int step = 0; step < STEPS; step++) advance();
  return finish(fabs(energy() / before - 1) < 1e-5, (int64_t)(bodies[1].position[0] * 0x1p52));
}
