/* The text of an error number (C11 7.24.6.2 and 7.21.10.4). */
#include <errno.h>
#include <stdio.h>
#include <string.h>

char *strerror(int number) {
  switch (number) {
    case 0: return "Success";
    case EPERM: return "Operation not permitted";
    case ENOENT: return "No such file or directory";
    case EINTR: return "Interrupted call";
    case EIO: return "I/O error";
    case ENXIO: return "No such device or address";
    case EBADF: return "Bad file descriptor";
    case EAGAIN: return "Resource temporarily unavailable";
    case ENOMEM: return "Not enough space";
    case EACCES: return "Permission denied";
    case EFAULT: return "Bad address";
    case EBUSY: return "Device or resource busy";
    case EEXIST: return "File exists";
    case ENODEV: return "No such device";
    case EINVAL: return "Invalid argument";
    case ENOSPC: return "No space left on device";
    case EDOM: return "Argument out of domain";
    case ERANGE: return "Result too large";
    case EDEADLK: return "Deadlock";
    case ENOSYS: return "Function not implemented";
    case ETIMEDOUT: return "Timed out";
    case EMSGSIZE: return "Message too long";
    case ENOTSUP: return "Not supported";
    case EILSEQ: return "Illegal byte sequence";
    case EOVERFLOW: return "Value too large for its type";
    default: return "Unknown error";
  }
}

void perror(const char *prefix) {
  if (prefix && *prefix != '\0') fprintf(stderr, "%s: %s\n", prefix, strerror(errno));
  else fprintf(stderr, "%s\n", strerror(errno));
}
