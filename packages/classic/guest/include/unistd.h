/* The only descriptors are the console's three. */
#pragma once
#include <sys/types.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2

ssize_t read(int descriptor, void *, size_t);
ssize_t write(int descriptor, const void *, size_t);
unsigned sleep(unsigned seconds);
int usleep(useconds_t);
void _exit(int status) __attribute__((__noreturn__));
