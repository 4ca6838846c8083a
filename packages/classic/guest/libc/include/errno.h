/* The numbers are those of RTEMS. */
#ifndef _ERRNO_H
#define _ERRNO_H

int *__errno_location(void) __attribute__((__const__));
#define errno (*__errno_location())

#define EPERM 1
#define ENOENT 2
#define EINTR 4
#define EIO 5
#define ENXIO 6
#define EBADF 9
#define EAGAIN 11
#define ENOMEM 12
#define EACCES 13
#define EFAULT 14
#define EBUSY 16
#define EEXIST 17
#define ENODEV 19
#define EINVAL 22
#define ENOSPC 28
#define EDOM 33
#define ERANGE 34
#define EDEADLK 45
#define ENOSYS 88
#define ETIMEDOUT 116
#define EMSGSIZE 122
#define ENOTSUP 134
#define EILSEQ 138
#define EOVERFLOW 139

#endif
