"""The same snippets run here and in Ghostscript, and must print the same stacks."""

import random

import pytest

from tests.support.postscript import differences_from_ghostscript

SNIPPETS = r"""
0 0.1 1 {pop 1} for count
0 0.01 1 {pop 1} for count
1 -0.2 0 {pop 1} for count
0 1 3.5 {} for
0.29 100 mul cvi 0.1 0.2 add 0.3 eq
1 srand rand rand rand rrand
-5 srand rand 0 srand rand
0 -1.5 mul 9 string cvs -0.0
1e10 1e-5 100000.0 1.5e20 0.25
16#FF 2#101 36#Z 8#777 (8#9) cvx token pop type exch pop
(1e 1.2.3 +. - -.5e1 +17) cvx 6 {token pop dup type 3 -1 roll} repeat pop
(a\101\7\0011\q\\) <41 4> <~87cURD]j7BEbo7~> <~z~> <>
(/a/b[c]{d}<</e>>) {token not {exit} if exch} loop
(abc def) token (abc\r\ndef) token (abc(x)) token
{1 {2 add} add} bind dup 1 get wcheck
{{add}} bind 0 get 0 get type
/add load 20 string cvs true 5 string cvs 1.0 9 string cvs
1 type 1.0 type () type / type [] type null type mark type currentfile type save type
[1 2 3] [0 0 0 0] copy (ab) (xyz) copy
<< /a 1 >> << /b 2 >> copy length
5 dict maxlength 0 dict dup /a 1 put length
[1 2] cvx xcheck /a xcheck {a} 0 get xcheck {} cvlit xcheck (a) cvx xcheck
[] [] eq () () eq null null eq mark mark eq /add load /add load eq
1 2 3 3 7 roll 0 5 roll
(abc) () search (abc) () anchorsearch
(abc) {} forall << /k 1 >> {} forall
{(a) 1 add} stopped {1 2 3 put} stopped
{1 1 3 {dup 2 eq {exit} if} for} stopped
/a [1 2 3] def save a 1 2 getinterval 0 [8 9] putinterval a aload pop 4 -1 roll restore a
/d 1 dict def save d readonly pop restore d wcheck
/s 4 string def 65 s cvs pop s
[1 2 3] dup 0 2 getinterval 1 index 1 3 -1 roll putinterval
(61 62>x) /ASCIIHexDecode filter 9 string readstring
(abcENDdefENDg) 0 (END) /SubFileDecode filter 20 string readstring
(abcENDdefENDg) 1 (END) /SubFileDecode filter 20 string readstring
(abcENDdefENDgENDh) 2 (END) /SubFileDecode filter 20 string readstring
(abcdef) 4 () /SubFileDecode filter 20 string readstring
(one\rtwo\r\nthree\nfour) 0 () /SubFileDecode filter 4 {dup 9 string readline 3 -1 roll} repeat pop
(616263>) << /Filter /ASCIIHexDecode >> /ReusableStreamDecode filter dup 1 setfileposition 9 string readstring
/n 0 def {/n n 1 add def n 3 le {(61)} {()} ifelse} /ASCIIHexDecode filter 9 string readstring
/s 20 string def s /ASCII85Encode filter dup (hello) writestring closefile s 0 9 getinterval
(31203220616464>) /ASCIIHexDecode filter cvx exec
[<84 00000100> <85 00010000> <86 ff00> <88 ff> <8a 3fc00000> <8d 01>] {token pop exch pop} forall
[<8e 02 6869> <91 01> <92 d3> <89 04 00000018> <95 20 0002 0001 fffe>] {token pop exch pop} forall
<80 03 001f 01 00 0000 00000005 01 00 0000 00000006 83 00 0003 00000018 616464> cvx exec
/FlateDecode /Filter resourcestatus /StandardEncoding findencoding 65 get
languagelevel currentpacking currentglobal
""".strip().splitlines()

OPERANDS = ["0", "1", "2", "3", "-7", "2.5", "-0.5", "true", "(ab)", "(b)", "/n", "[4 5 6]"]
OPERATORS = """add sub mul idiv mod neg abs ceiling floor round truncate eq ne lt le gt ge and or xor not
    exch dup pop roll copy length get getinterval aload cvi cvr search anchorsearch type xcheck"""


def random_snippets(count):
    choose = random.Random(1)
    return [
        " ".join([*choose.choices(OPERANDS, k=4), choose.choice(OPERATORS.split())]) for _ in range(count)
    ]


@pytest.mark.parametrize("patience", [100, 0], ids=["interpreted", "traced"])
@pytest.mark.parametrize("snippets", [SNIPPETS, random_snippets(1500)], ids=["chosen", "random"])
def test_stacks_and_errors_are_those_of_ghostscript(snippets, patience):
    assert differences_from_ghostscript(snippets, patience) == []


# The interpreter caches what names mean and runs procedures in place. These change both under its feet.
CHANGES = r"""
/p {1 2 add} def p /p load 2 /sub load put p
/p {/p load 6 9 put 1 2 3} def p
/p {1 2 add} def p save /p load 0 5 put p 3 -1 roll restore p
/a [1 2 3] def a {a 2 7 put} forall
/p {1 2 add} def p /add {mul} def p userdict /add undef p
/p {1 2 add} bind def /add {mul} def p
/x 1 def x 1 dict begin x /x 2 def x end x
/x 1 def x << /x 2 >> begin x end x
/x 1 def /d << /x 2 >> def d begin x end x d /x undef d begin x end
/x 1 def /d 1 dict def d begin 1 dict begin x d /x 2 put x end end x
/d << /x 1 >> def d begin << /x 2 >> begin d begin x end x end x end
/x 0 def /d << /x 1 >> def d begin x d begin x /x 2 def end x end x
/x 1 def x save /x 2 def x exch restore x
/x 1 def /d 40 dict def 1 1 30 {d exch 0 put} for d /x 2 put x d begin x end x
/x 1 def 1 dict begin x /x 2 store x end x
/x 1 def << /x 2 >> begin x cleardictstack x
/x 1 def x << /x 3 >> userdict copy pop x
0 1 9 {dup 2 eq {(exit) cvx exec} if} for
3 {1 {2 {exit} loop 3 exit} loop 4} repeat
3 {1 {exit} stopped} repeat
{1 1 5 {dup 3 eq {stop} if} for} stopped
1 2 3 4 pop pop pop count {pop pop pop} stopped
0 0 0 {1 exit} for
/n 0 def /f {/n n 1 add def n 20000 lt {f} if} def f n
/x 1 def /x 2 def currentdict /x get /x 3 def userdict 99 dict copy /x get
/x 1 def /x 2 def save /x 3 def /x 4 def restore x currentdict /x get
/d 1 dict def d begin /x 1 def /x 2 def end /x 3 def /x 4 def d /x get x
/d 1 dict def d begin /x 1 def /x 2 def d readonly pop {3 /x exch def} stopped x end
/d 2 dict def d begin /a 1 def /b 1 def 0 d {exch pop add /a 5 def /b 5 def} forall end
/x 1 def /x 2 def currentdict /x undef /x where /x 3 def currentdict /x get
/p {/x exch def} def 1 p 2 p x /exch {pop /y 9} def 3 p x y
/p {/x exch def} def 1 p 2 p /def {pop pop 7} def 3 p x
/p {{1} {2} ifelse} def true p false p {3 p} stopped /ifelse {pop pop 7} def true p
/p {{1} {2} ifelse} bind def true p /p load 1 {8} put false p /p load 2 /pop load put true p count
/p {/x exch def} bind def 1 p 2 p /p load 1 /dup load put 3 p x
""".strip().splitlines()
STEPS = """x|y|p|/x 1 def|/x 2 def|/y 3 def|/x {y} def|d /x 4 put|e /y 5 put|d /x undef|/x 6 store|
d begin|e begin|1 dict begin|countdictstack 3 gt {end} if|save /x 7 def x exch restore|
/p load 0 8 put|2 {x} repeat|
3 {count /x exch def 0} repeat|currentdict /x known {currentdict /x get} if"""


def random_changes(count):
    choose, steps = random.Random(2), STEPS.replace("\n", "").split("|")
    start = "/x 0 def /y 9 def /p {0 x} def /d 1 dict def /e 20 dict def 1 1 20 {e exch 0 put} for"
    return [f"{start} {' '.join(choose.choices(steps, k=14))} cleardictstack" for _ in range(count)]


@pytest.mark.parametrize("patience", [100, 1, 0])
@pytest.mark.parametrize("snippets", [CHANGES, random_changes(500)], ids=["chosen", "random"])
def test_changed_procedures_and_redefined_names_act_as_in_ghostscript(snippets, patience):
    assert differences_from_ghostscript(snippets, patience) == []
