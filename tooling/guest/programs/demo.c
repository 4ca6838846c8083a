/*
 * A spacecraft turns to a new attitude. A 50 Hz timer interrupt wakes the processor, which runs a
 * proportional-derivative controller and a model of the spacecraft for one step and powers down again.
 */
#include <board.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define TICKS_PER_SECOND 50
#define STEP (1.0 / TICKS_PER_SECOND)
#define DURATION (8 * TICKS_PER_SECOND)

#define BODY_INERTIA 0.04    /* kg m^2 */
#define WHEEL_INERTIA 7.5e-5 /* kg m^2 */
#define MAX_TORQUE 0.008     /* N m */
#define PROPORTIONAL_GAIN 0.14
#define DERIVATIVE_GAIN 0.16

#define DEGREE (M_PI / 180)
#define RPM (2 * M_PI / 60)
#define TARGET (30 * DEGREE)
#define TOLERANCE (0.01 * DEGREE)

typedef struct {
  double angle, rate, wheel_speed;
} Spacecraft;

static volatile unsigned ticks;

static void count_tick(uintptr_t interrupted_pc) {
  (void)interrupted_pc;
  ticks++;
}

static double wheel_torque(const Spacecraft *craft) {
  double wanted = PROPORTIONAL_GAIN * (TARGET - craft->angle) - DERIVATIVE_GAIN * craft->rate;
  return fabs(wanted) > MAX_TORQUE ? copysign(MAX_TORQUE, wanted) : wanted;
}

static void advance(Spacecraft *craft, double torque) {
  craft->rate += torque / BODY_INERTIA * STEP;
  craft->wheel_speed -= torque / WHEEL_INERTIA * STEP;
  craft->angle += craft->rate * STEP;
}

static void report(unsigned step, const Spacecraft *craft) {
  static const char bar[] = "========================================";
  int length = craft->angle / DEGREE + 0.5;
  printf("%4.0f s %8.3f deg %7.2f deg/s %6.0f rpm  |%.*s>\n", step * STEP, craft->angle / DEGREE,
         craft->rate / DEGREE, craft->wheel_speed / RPM, length, bar);
}

int main(void) {
  Spacecraft craft = {.wheel_speed = 2000 * RPM};
  printf("%s attitude control at %d Hz: turning to %.0f degrees\n", board_name, TICKS_PER_SECOND,
         TARGET / DEGREE);
  printf("%6s %12s %13s %10s\n", "time", "angle", "rate", "wheel");
  report(0, &craft);

  board_start_timer(1000000 / TICKS_PER_SECOND, count_tick);
  for (unsigned step = 1; step <= DURATION; step++) {
    while (ticks < step) board_power_down();
    advance(&craft, wheel_torque(&craft));
    if (step % TICKS_PER_SECOND == 0) report(step, &craft);
  }
  board_stop_timer();

  double error = fabs(TARGET - craft.angle);
  printf("%s target after %u timer interrupts: %.4f degrees out\n", error < TOLERANCE ? "On" : "Off", ticks,
         error / DEGREE);
  return error < TOLERANCE ? EXIT_SUCCESS : EXIT_FAILURE;
}
