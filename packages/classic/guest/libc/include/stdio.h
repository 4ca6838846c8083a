/* There are no files. The three standard streams are the console, unbuffered. */
#ifndef _STDIO_H
#define _STDIO_H

#include <stddef.h>

#define EOF (-1)

typedef struct __stream FILE;

extern FILE *const stdin;
extern FILE *const stdout;
extern FILE *const stderr;

int fflush(FILE *);
int fgetc(FILE *);
char *fgets(char *__restrict, int, FILE *__restrict);
int fputc(int, FILE *);
int fputs(const char *__restrict, FILE *__restrict);
size_t fwrite(const void *__restrict, size_t, size_t, FILE *__restrict);
int getc(FILE *);
int getchar(void);
void perror(const char *);
int putc(int, FILE *);
int putchar(int);
int puts(const char *);

int fprintf(FILE *__restrict, const char *__restrict, ...);
int printf(const char *__restrict, ...);
int snprintf(char *__restrict, size_t, const char *__restrict, ...);
int sprintf(char *__restrict, const char *__restrict, ...);
int vfprintf(FILE *__restrict, const char *__restrict, __builtin_va_list);
int vprintf(const char *__restrict, __builtin_va_list);
int vsnprintf(char *__restrict, size_t, const char *__restrict, __builtin_va_list);
int vsprintf(char *__restrict, const char *__restrict, __builtin_va_list);

#endif
