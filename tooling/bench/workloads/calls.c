/* Shallow calls of small functions, direct and through pointers, as layered software makes them. */
#include "workload.h"

#define ROUNDS 65000
#define BATCH 100

typedef struct {
  uint32_t slots[128];
  unsigned head, tail;
} Queue;

typedef struct {
  uint32_t (*encode)(uint32_t);
  uint32_t (*decode)(uint32_t);
} Codec;

OPAQUE static unsigned wrap(unsigned index) { return index % 128; }
OPAQUE static bool is_empty(const Queue *queue) { return queue->head == queue->tail; }
OPAQUE static void put(Queue *queue, uint32_t item) { queue->slots[wrap(queue->tail++)] = item; }
OPAQUE static uint32_t take(Queue *queue) { return queue->slots[wrap(queue->head++)]; }

static uint32_t invert(uint32_t word) { return ~word; }
static uint32_t swap_halves(uint32_t word) { return word << 16 | word >> 16; }
static uint32_t whiten(uint32_t word) { return word ^ word >> 16; }
static uint32_t rotate_left(uint32_t word) { return word << 5 | word >> 27; }
static uint32_t rotate_right(uint32_t word) { return word >> 5 | word << 27; }

static const Codec codecs[] = {
  {invert, invert}, {swap_halves, swap_halves}, {whiten, whiten}, {rotate_left, rotate_right},
};

OPAQUE static void send(Queue *queue, const Codec *codec, uint32_t word) { put(queue, codec->encode(word)); }
OPAQUE static uint32_t receive(Queue *queue, const Codec *codec) { return codec->decode(take(queue)); }

int main(void) {
  Queue queue = {0};
  uint32_t sent = 0, received = 0;
  for (int round = 0; round < ROUNDS; round++) {
    for (int i = 0; i < BATCH; i++) {
      uint32_t word = next_random();
      sent = sent * 3 + word;
      send(&queue, &codecs[i & 3], word);
    }
    for (int i = 0; !is_empty(&queue); i++) received = received * 3 + receive(&queue, &codecs[i & 3]);
  }
  return finish(sent == received, received);
}
