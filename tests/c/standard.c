typedef int T, *P, A[2], F(T);
typedef struct node { struct node *next; T T; unsigned bits : 3, : 0; union { int i; float f; }; } Node;
enum colour { RED, GREEN = RED + 2, BLUE, };
extern const volatile unsigned long long int counter;
static _Thread_local _Alignas(16) _Alignas(T) signed char bytes[3] = { [1] = 'a', [2] = '\'', };
long static double _Complex z;
_Atomic(T) one; _Atomic T two; T *_Atomic three;
_Static_assert(sizeof(T) >= _Alignof(char), "a" u8"b");
_Noreturn void stop(void);
F declared;
int variadic(const char *restrict, ...), (*table[2])(T, P), (*returns(int (T), int (*)[*], int [const]))[2];
void arrays(int n, int a[static 1], int b[const static n], int c[static restrict 2], int d[n][*], int e(), register T);
int digraphs<:2:> = <% 1, 2 };
double numbers[] = { 0, 017, 0xFFu, 1lu, 2ULL, 1., .5f, 1e+3L, 0x1.8p-2, 0X.8P1F, L'\x41', u'\0', U'\u00e9' };
int caf\u00e9;

static inline int old(a, b, c) register int a; char *b, c; { return a + *b + c; }

int expressions(int a, T b, Node *n, P p)
{
    Node m = { .next = n, .T = 1, 2, { .i = 3 } }, all[2] = { [0].next = 0, [1] = { 0 } };
    a = b = a ? b, 1 : b ? 2 : 3;
    a *= 1, a /= 2, a %= 3, a += 4, a -= 5, a <<= 6, a >>= 7, a &= 8, a ^= 9, a |= 0;
    a = a || b && a | b ^ a & b == a != b < a > b <= a >= b << a >> b + a - b * a / b % a;
    a = -+~!*&a + ++a - --b + a++ + b-- + (T) a + (T) -b + (a) - b + (T) (a) + (declared) (a);
    a = sizeof a + sizeof (a) + sizeof (T) * 2 + sizeof (T) { 1 } + sizeof (int (*)(void)) + sizeof (T [2]);
    p = (A) { 1, 2 }, a = (Node) { 0 }.T + n->next->T + m.i + all[0].f + 1[p] + "s"[0];
    a = _Generic(a, T: 1, const P: 2, default: 3) + variadic("", a, (a, b)) + (*table[0])(a, p);
    return old(a, "", 'c');
}

void statements(int a)
{
    auto T x, *y = &x;
    _Static_assert(1, "");
    T * z; a * x; T (w); declared(a);
    { T T = 1; T * a; T++; }
    if (a) if (x) ; else a--; else { }
    switch (a) { case RED: case 1 ? 2 : 3: break; default: ; }
    while (a) continue;
    do a++; while (a < 2);
    for (;;) break;
    for (a = 0; a; a++) T: goto T;
    for (register T i = 0, T = 1; i < T; ) return;
    T last;
}
