/*
 * GCC calls this when it has written the trampoline of a nested function. There is nothing to clear: no start
 * file of ours turns a cache on, and the simulator's caches never hold stale code.
 */
void __clear_cache(void *begin, void *end) {
  (void)begin;
  (void)end;
}
