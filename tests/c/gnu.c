# 1 "gnu.c" 1 3 4
#pragma GCC diagnostic push
#ident "version"
__extension__ typedef unsigned __int128 wide __attribute__((__aligned__(__alignof__(long))));
typedef __builtin_va_list list;
extern _Complex _Float128 z; ;
extern int print(const char *__restrict, ...) __asm__("" "print2") __attribute__((format(printf, 1, 2), , const));
struct __attribute__((packed)) s { __extension__ union { int a; }; int b : 1 __attribute__(()); ; } __attribute((unused));
enum __attribute__((packed)) e { A __attribute__((deprecated)) = 0b1 };
struct empty {} empty = {};
int ranges[4] = { [0 ... 2] = 1 }, *__attribute__((unused)) __const $dollar;
int first, __attribute__((unused)) second;
void (__attribute__((noreturn)) *handler)(int), takes(void (__attribute__((noreturn)) *)(int));
__asm__("nop");
__extension__ static __inline __attribute__((unused)) int f(int a __attribute__((unused)), list l)
{
    __label__ out;
    __extension__ __auto_type b = a ?: __extension__ ({ __typeof__(a) c = 1; __typeof(int *) d; c; });
    __extension__ b++;
# 30 "other.h"
    switch (a) { case 1 ... 3: __attribute__((fallthrough)); default: goto *&&out; }
    __asm__ __volatile__("" : [x] "=r" (a), "+m" (b) : "0" (1) : "memory");
    __asm goto("" :::: out);
out: __attribute__((unused));
    return __builtin_va_arg(l, int) + __builtin_offsetof(struct s, a) + __builtin_types_compatible_p(int, wide)
        + __real__ 1.0iF + __imag__ z + 1.0f128 + __alignof__ a; // a comment
}
