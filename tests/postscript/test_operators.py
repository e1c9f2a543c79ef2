"""Results as the PostScript Language Reference, 3rd ed., gives them in sections 3 and 8.2."""

import pytest

from tests.support.postscript import shown, stack_after

RESULTS = """
1 2 3 pop => 1 2
1 2 exch => 2 1
(a) (b) (c) 2 copy => (a) (b) (c) (b) (c)
(a) (b) (c) 0 copy => (a) (b) (c)
(a) (b) (c) (d) 3 index => (a) (b) (c) (d) (a)
(a) (b) (c) 3 -1 roll => (b) (c) (a)
(a) (b) (c) 3 1 roll => (c) (a) (b)
(a) (b) (c) 3 0 roll => (a) (b) (c)
1 2 3 count => 1 2 3 3
1 mark 2 3 counttomark => 1 -mark- 2 3 2
1 mark 2 3 cleartomark => 1
3 4 add 9.9 1.1 add => 7 11.0
2147483647 1 add type => realtype
3 2 div 4 2 div => 1.5 2.0
3 2 idiv 4 2 idiv -5 2 idiv => 1 2 -2
5 3 mod 5 2 mod -5 3 mod => 2 1 -2
4.5 abs -3 abs 4.5 neg -3 neg => 4.5 3 -4.5 3
3.2 ceiling -4.8 ceiling 99 ceiling => 4.0 -4.0 99
3.2 floor -4.8 floor => 3.0 -5.0
3.2 round 6.5 round -4.8 round -6.5 round => 3.0 7.0 -5.0 -6.0
3.2 truncate -4.8 truncate => 3.0 -4.0
0 1 atan 1 0 atan -100 0 atan 4 4 atan => 0.0 90.0 270.0 45.0
0 cos 90 cos 180 sin => 1.0 0.0 0.0
9 0.5 exp -9 -1 exp => 3.0 -0.111111
10 ln 100 log => 2.30259 2.0
4.0 4 eq (abc) (abc) eq (abc) /abc eq => true true true
[1 2 3] dup eq [1 2 3] [1 2 3] eq 1 true eq => true false false
4.2 4 ge (abc) (d) ge (aba) (ab) ge => true false true
99 1 and 52 7 and 17 5 or 7 3 xor 52 not => 1 4 21 4 -53
7 3 bitshift 142 -3 bitshift => 56 17
3 4 lt {(less)} if 4 3 lt {1} {2} ifelse => (less) 2
0 1 1 4 {add} for => 10
1 2 6 {} for => 1 3 5
3 -.5 1 {} for => 3.0 2.5 2.0 1.5 1.0
4 {(abc)} repeat => (abc) (abc) (abc) (abc)
0 {1 add dup 5 eq {exit} if} loop => 5
0 [13 29 3 -8 21] {add} forall => 58
(3 2 add) cvx exec => 5
3 2 /add exec => 3 2 /add
3 2 /add cvx exec => 5
{1 stop 2} stopped {3} stopped => 1 true 3 false
3 array => [null null null]
[31 41 59] 0 get (abc) 1 get => 31 98
[9 8 7 6 5] 1 3 getinterval (abcde) 0 0 getinterval => [8 7 6] ()
/ar [5 8 2 7 3] def ar 1 [(a) (b) (c)] putinterval ar => [5 (a) (b) (c) 3]
/s (abcdef) def s 2 2 getinterval 0 (XY) putinterval s => (abXYef)
/a [1 2 3] def a 1 2 getinterval 0 9 put a => [1 9 3]
[23 (ab) -6] aload => 23 (ab) -6 [23 (ab) -6]
(a) (bcd) (ef) 3 array astore => [(a) (bcd) (ef)]
/foo length (abc\\n) length 5 dict length => 3 4 0
(abbc) (ab) search => (bc) (ab) () true
(abbc) (bb) search => (c) (bb) (a) true
(abbc) (B) search => (abbc) false
(abbc) (ab) anchorsearch (abbc) (bb) anchorsearch => (bc) (ab) true (abbc) false
(15(St1) { 1 2 add }) token => (\\(St1\\) { 1 2 add }) 15 true
( { 1 2 add }) token ( ) token => () {1 2 add} true false
(3.3E1) cvi -47.8 cvi 520.9 cvi => 33 -47 520
(abc) cvn (abc) cvx cvn => /abc abc
123 10 9 string cvrs -123 16 9 string cvrs 123.4 16 9 string cvrs => (123) (FFFFFF85) (7B)
123 456 add 20 string cvs mark 20 string cvs => (579) (--nostringval--)
/abc 123 def /abc load /abc where exch pop => 123 true
/abc 1 def 1 dict begin /abc 2 store end abc => 2
<< 1 (a) true (b) (k) (c) >> dup 1.0 get exch dup true get exch /k get => (a) (b) (c)
/x 1 def save /x 2 def /y 3 def restore x /y where => 1 false
/a [1 2] def /s (ab) def save a 0 9 put s 0 65 put restore a s => [1 2] (Ab)
/x 1 def save /x 2 def save /x 3 def pop restore x => 1
true setglobal /g 1 dict def false setglobal save g /k 1 put restore g /k get => 1
/f {add} bind def /add {sub} def 5 3 f 5 3 add => 8 2
/add {sub} def currentdict /add undef 5 3 add => 8
<< /add {mul} >> begin 5 3 add end 5 3 add => 15 8
/x 5 def {//x x} => {5 x}
true setpacking {1} type false setpacking 1 2 2 packedarray wcheck => packedarraytype false
errordict /undefined {pop 42} put nonsense 1 => 42 1
{1 (a) add} stopped $error /errorname get $error /command get => 1 (a) true /typecheck --add--
/P 1 dict /ProcSet defineresource /P /ProcSet findresource eq /Q /ProcSet resourcestatus => true false
save /P 7 /Generic defineresource pop restore /P /Generic resourcestatus => false
(Run*De?ode) {} 30 string /Filter resourceforall => (RunLengthDecode)
0 (a) defineuserobject 0 execuserobject => (a)
currentfile 3 string readstring abc 4 => (abc) true 4
currentfile 2 string readhexstring 4 1x4 2 5 => (AB) true 5
currentfile token 12 13 => 12 true 13
/down {dup 0 gt {1 sub down} if} def 50000 down => 0
/sum {dup 0 gt {dup 1 sub sum add} if} def 3000 sum => 4501500
"""

ERRORS = """
pop => stackunderflow
1 2 5 copy => stackunderflow
1 -1 index => rangecheck
1 0 div => undefinedresult
1 0 idiv => undefinedresult
0 0 atan => undefinedresult
-1 sqrt => rangecheck
1e30 1e30 mul => undefinedresult
1.5 2 mod => typecheck
1 {} if => typecheck
(abc) 3 get => rangecheck
(abc) 0 256 put => rangecheck
(abc) 2 string copy => rangecheck
(abc) readonly 0 1 put => invalidaccess
{1} executeonly 0 get => invalidaccess
systemdict /x 1 put => invalidaccess
1 dict /k get => undefined
nonsense => undefined
end => dictstackunderflow
] => unmatchedmark
exit => invalidexit
save dup restore restore => invalidrestore
3e9 cvi => rangecheck
(}) cvx exec => syntaxerror
/Q /ProcSet findresource => undefinedresource
(nowhere) (r) file => undefinedfilename
20000000 string => limitcheck
"""


def rows(table):
    return [line.split(" => ") for line in table.strip().splitlines()]


@pytest.mark.parametrize(("code", "result"), rows(RESULTS))
def test_an_operator_leaves_what_the_reference_says(code, result):
    assert shown(code) == result


@pytest.mark.parametrize(("code", "error"), rows(ERRORS))
def test_a_wrong_operand_raises_the_error_that_the_reference_names(code, error):
    assert stack_after(f"{{ {code} }} stopped $error /errorname get")[-2:] == [True, error]
