# Syntax that the standard library has little of. Half of the mutants are made from these statements.

type Pair[T: (int, str) = int, *Ts = *tuple[int], **P = [int]] = tuple[T, *Ts]
type type = type
type(match)[case]._ = match
match[case]: int = match(type) - match * _
match -x, *y:
    case -1 | 2.5 | 1 + 2j | -0 - 1.5j | -3j: pass
match (x):
    case "a" "b" | b"c" | None | True | False as y if (z := y): pass
match [x]:
    case [a, *_, (b, c), (d), (), [], (*e,)]: pass
match x := y:
    case a, *rest,: pass
    case _: pass
match match:
    case {"a": 1, b.c: [d], -1: _, None: case, **type,}: pass
    case {} | {**rest}: pass
match x:
    case Point(1, y, z=2, match=_,) | a.b.C() | a.b | D(x=(1 | 2) as w): pass

def f(a, b=1, /, c=2, *d: *Ts, e, f: int = 3, **g: str,) -> None: ...
def f(a, /, b, c=1, *, d): return
def f(a: int, /): return *a, b
def f(*, a=1, b): yield; yield a, *b; x = yield from c;
def f[T, *U](*a, **b): global x, y; nonlocal z
@a.b[c](d)
@x := y
async def f(**a):
    async for b, in c: await d ** -await e
    else: pass
    async with a as b, c: return [x async for x in y if x if not y for z in w]
class A[T](B, *c, metaclass=M, **d): x: int
@dataclass
class A(): pass

lambda: (yield)
lambda a, b=1, /, c=2, *d, e, f=3, **g: lambda *, h: a if b else lambda i,: c
f(a, b := 1, *c, d, e=1, *f, g=2, **h, i=3, **j,)
f(x for x in y)(*a or b)((z for z in w), 1)
a[b:c, ::d, e:, :, ..., *f, g := 1][*h][i:j:k][l,]
{a: b, **c, d: e,}, {a, *b, c := 1}, {a: b for a, b in c}, {a for [a, *b] in c}, {}
not a < b <= c != d is not e not in f in g is h == i > j >= k and l or m
a | b ^ c & d << e >> f + g - h * i @ j / k // l % ~m ** +n
(a := 1), (yield), (), (a,), (*a, b), [*a, b := 2], []

a = b, c = [d, *e] = (f) = (g, (h.i, j[k])), = () = [] = *l, m
(a) += 1; a.b -= yield; a[b] **= 1, 2; a //= b; a >>= b; a <<= b; a @= b
a *= b; a /= b; a %= b; a &= b; a |= b; a ^= b
(a): int; a.b: int = yield; a[b]: "c" = *d, e
f(a).b, "c"[d].e, (g + h).i = 1, 2, 3
del a, (b), (c, d.e), [f[g], (h,)], (),
for *a, b.c in *d, e: continue
for (a) in b: break
with (a, b): pass
with (a as b, c as (d, e),): pass
with (a, b) as c, (d): pass
with (a).b as c.d, (yield), (e := f), (g for g in h): pass
with (*a, b): pass

try: pass
except* (A, B) as c: raise
except* D: raise E from f
else: pass
finally: pass
try: pass
except A as b: assert c, d
except: assert e
try: pass
finally: pass
while a := b: pass
else: pass
if a: b; c
elif d := e: f;
else:
	g
import a.b as c, d
from . import a as b, c
from ....a.b import (c, d as e,)
from a import *

0, 00, 0_0, 1_000, 0b_1_0, 0O17, 0xdead_BEEF, 18446744073709551616, 0x1_0000_0000_0000_0000, 0o7777777777777777777777777
1., .5, 1_0.0_1, 1e5, 1E-5, 09.5, 1.e+3, 1j, 09J, .5e3j, 1e999, 1 .real, 1..real
[1if a else 2for b in c], 1or 2, 0x1for d
'\a\b\t\n\v\f\r\\\'\"\0\101\777\x41\u00e9\U0001F600\d', "\ud800\N{BULLET}", u'é', R'\d\''
b'\xff\777\u1234\N', rb'\x', Br"\"" b'''a'b''c''', """a"b""c\"""" ''
'a\
b', r'a\
b', größe, 变量, a \
  + b
f'{a}', f"{a!r:>{b}.{c}} {{}} {d = } {e=!s:=5} {f:}", F'{a, *b}{yield}{(c := 1)}{(lambda: 1)}{a != b}'
f"{f"{f'{a}'}"} {"b" 'c'} { {a: b}[a] } {a if b else c:#x}" "d" f''
f'\N{BULLET} \{a} \n \' " {a:\x41"}', rf'\N{a} \d \' {b:{c}}', fR"\{{'"
f'''a'b''c {a
  # comment
  + b} "d"
{e:
}''', rf"""\
{a}" "" '''"""
f'{a +
b}'
