/* No include guard: each inclusion redefines assert by the state of NDEBUG (C11 7.2). */
#undef assert

#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
void __assertion_failed(const char *condition, const char *file, int line, const char *function)
    __attribute__((__noreturn__));
#define assert(condition) \
  ((condition) ? (void)0 : __assertion_failed(#condition, __FILE__, __LINE__, __extension__ __func__))
#endif

#define static_assert _Static_assert
