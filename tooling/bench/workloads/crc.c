/* CRC-32 by table, checked a bit at a time: tight loops of shifts, logic and loads. */
#include "workload.h"

#define ROUNDS 800
#define POLYNOMIAL 0xedb88320

static uint8_t message[32 * 1024];
static uint32_t table[256];

static uint32_t shift_byte_out(uint32_t crc) {
  for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (POLYNOMIAL & -(crc & 1));
  return crc;
}

OPAQUE static uint32_t by_bits(uint32_t crc) {
  for (size_t i = 0; i < sizeof message; i++) crc = shift_byte_out(crc ^ message[i]);
  return crc;
}

OPAQUE static uint32_t by_table(uint32_t crc) {
  for (size_t i = 0; i < sizeof message; i++) crc = crc >> 8 ^ table[(crc ^ message[i]) & 0xff];
  return crc;
}

int main(void) {
  for (size_t i = 0; i < sizeof message; i++) message[i] = next_random();
  for (int byte = 0; byte < 256; byte++) table[byte] = shift_byte_out(byte);

  uint32_t slow = 0, fast = 0;
  for (int round = 0; round < ROUNDS; round++) {
    slow = by_bits(slow);
    fast = by_table(fast);
  }
  return finish(slow == fast, fast);
}
