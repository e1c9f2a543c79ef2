"""The binary encoding of the language (PLRM 3.14)."""

from __future__ import annotations

import math
import struct

from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import File
from dvipdf.postscript.memory import Memory
from dvipdf.postscript.objects import MARK, String, make_string

MAX_SEQUENCE_DEPTH: Final = 100

_NUMBER_LAYOUTS: Final = {
    132: ">i",
    133: "<i",
    134: ">h",
    135: "<h",
    136: "b",
    138: ">f",
    139: "<f",
    140: "=f",
}
_STRING_LENGTH_LAYOUTS: Final = {142: "B", 143: ">H", 144: "<H"}
_NUMBER_ARRAY: Final = 149
# The system names, which binary tokens refer to by number (PLRM appendix F).
_FROM_0: Final = """
abs add aload anchorsearch and arc arcn arct arcto array ashow astore awidthshow begin bind bitshift
ceiling charpath clear cleartomark clip clippath closepath concat concatmatrix copy count counttomark
currentcmykcolor currentdash currentdict currentfile currentfont currentgray currentgstate
currenthsbcolor currentlinecap currentlinejoin currentlinewidth currentmatrix currentpoint
currentrgbcolor currentshared curveto cvi cvlit cvn cvr cvrs cvs cvx def defineusername dict div
dtransform dup end eoclip eofill eoviewclip eq exch exec exit file fill findfont flattenpath floor flush
flushfile for forall ge get getinterval grestore gsave gstate gt identmatrix idiv idtransform if ifelse
image imagemask index ineofill infill initviewclip inueofill inufill invertmatrix itransform known le
length lineto load loop lt makefont matrix maxlength mod moveto mul ne neg newpath not null or pathbbox
pathforall pop print printobject put putinterval rcurveto read readhexstring readline readstring
rectclip rectfill rectstroke rectviewclip repeat restore rlineto rmoveto roll rotate round save scale
scalefont search selectfont setbbox setcachedevice setcachedevice2 setcharwidth setcmykcolor setdash
setfont setgray setgstate sethsbcolor setlinecap setlinejoin setlinewidth setmatrix setrgbcolor
setshared shareddict show showpage stop stopped store string stringwidth stroke strokepath sub
systemdict token transform translate truncate type uappend ucache ueofill ufill undef upath userdict
ustroke viewclip viewclippath where widthshow write writehexstring writeobject writestring wtranslation
xor xshow xyshow yshow FontDirectory SharedFontDirectory Courier Courier-Bold Courier-BoldOblique
Courier-Oblique Helvetica Helvetica-Bold Helvetica-BoldOblique Helvetica-Oblique Symbol Times-Bold
Times-BoldItalic Times-Italic Times-Roman execuserobject currentcolor currentcolorspace currentglobal
execform filter findresource globaldict makepattern setcolor setcolorspace setglobal setpagedevice
setpattern
"""
_FROM_256: Final = """
= == ISOLatin1Encoding StandardEncoding [ ] atan banddevice bytesavailable cachestatus closefile
colorimage condition copypage cos countdictstack countexecstack cshow currentblackgeneration
currentcacheparams currentcolorscreen currentcolortransfer currentcontext currentflat currenthalftone
currenthalftonephase currentmiterlimit currentobjectformat currentpacking currentscreen
currentstrokeadjust currenttransfer currentundercolorremoval defaultmatrix definefont deletefile detach
deviceinfo dictstack echo erasepage errordict execstack executeonly exp false filenameforall
fileposition fork framedevice grestoreall handleerror initclip initgraphics initmatrix instroke
inustroke join kshow ln lock log mark monitor noaccess notify nulldevice packedarray quit rand rcheck
readonly realtime renamefile renderbands resetfile reversepath rootfont rrand run scheck
setblackgeneration setcachelimit setcacheparams setcolorscreen setcolortransfer setfileposition setflat
sethalftone sethalftonephase setmiterlimit setobjectformat setpacking setscreen setstrokeadjust
settransfer setucacheparams setundercolorremoval sin sqrt srand stack status statusdict true
ucachestatus undefinefont usertime ustrokepath version vmreclaim vmstatus wait wcheck xcheck yield
defineuserobject undefineuserobject UserObjects cleardictstack A B C D E F G H I J K L M N O P Q R S T U
V W X Y Z a b c d e f g h i j k l m n o p q r s t u v w x y z setvmthreshold << >> currentcolorrendering
currentdevparams currentoverprint currentpagedevice currentsystemparams currentuserparams defineresource
findencoding gcheck glyphshow languagelevel product pstack resourceforall resourcestatus revision
serialnumber setcolorrendering setdevparams setoverprint setsystemparams setuserparams startjob
undefineresource GlobalFontDirectory ASCII85Decode ASCII85Encode ASCIIHexDecode ASCIIHexEncode
CCITTFaxDecode CCITTFaxEncode DCTDecode DCTEncode LZWDecode LZWEncode NullEncode RunLengthDecode
RunLengthEncode SubFileDecode CIEBasedA CIEBasedABC DeviceCMYK DeviceGray DeviceRGB Indexed Pattern
Separation CIEBasedDEF CIEBasedDEFG DeviceN
"""

SYSTEM_NAMES: Final = dict(enumerate(_FROM_0.split())) | dict(enumerate(_FROM_256.split(), 256))


def _damaged() -> PostScriptError:
    return PostScriptError("syntaxerror", "a binary token is damaged")


def _take(file: File, count: int) -> bytes:
    content = file.read(count)
    if len(content) < count:
        raise _damaged()
    return content


def _unpack(file: File, layout: str) -> int | float:
    number: int | float = struct.unpack(layout, _take(file, struct.calcsize(layout)))[0]
    if not math.isfinite(number):
        raise _damaged()
    return number


def _represented_numbers(file: File, representation: int, count: int) -> list[object]:
    order, kind = "<" if representation >= 128 else ">", representation & 127
    if kind > 49:
        raise _damaged()
    if kind >= 48:
        return [_unpack(file, order + "f" if kind == 48 else "=f") for _ in range(count)]
    integers = [_unpack(file, order + ("i" if kind < 32 else "h")) for _ in range(count)]
    return [integer / (1 << kind % 32) if kind % 32 else integer for integer in integers]


def _number_array(file: File) -> list[object]:
    representation = _take(file, 1)[0]
    count = int(_unpack(file, "<H" if representation >= 128 else ">H"))
    return _represented_numbers(file, representation, count)


def number_string(encoded: String) -> list[float]:
    """The numbers of an encoded number string."""
    file = File(encoded.value())
    if file.read(1) != bytes([_NUMBER_ARRAY]):
        raise PostScriptError("typecheck")
    return [float(number) for number in _number_array(file) if isinstance(number, (int, float))]


def _system_name(index: int) -> str:
    if index not in SYSTEM_NAMES:
        raise PostScriptError("undefined", f"system name {index}")
    return SYSTEM_NAMES[index]


def read_binary_token(file: File, memory: Memory) -> list[object]:
    """Read one binary token, and return the tokens that it stands for in reverse order."""
    kind = _take(file, 1)[0]
    if kind <= 131:
        return [memory.name("exec"), _Sequence(file, "<" if kind % 2 else ">", memory).procedure()]
    if kind in _NUMBER_LAYOUTS:
        return [_unpack(file, _NUMBER_LAYOUTS[kind])]
    if kind == 137:
        return _represented_numbers(file, _take(file, 1)[0], 1)
    if kind == 141:
        return [_take(file, 1) != b"\0"]
    if kind in _STRING_LENGTH_LAYOUTS:
        return [make_string(_take(file, int(_unpack(file, _STRING_LENGTH_LAYOUTS[kind]))))]
    if kind == 145:
        return [_system_name(_take(file, 1)[0])]
    if kind == 146:
        return [memory.name(_system_name(_take(file, 1)[0]))]
    if kind == _NUMBER_ARRAY:
        return [memory.new_array(_number_array(file))]
    raise _damaged()


class _Sequence:
    """A binary object sequence: records of eight bytes, then the text that they point to."""

    def __init__(self, file: File, order: str, memory: Memory) -> None:
        self._order = order
        self._memory = memory
        self._count = _take(file, 1)[0]
        size = int(_unpack(file, order + "H")) - 4
        if self._count == 0:
            self._count = size + 4
            size = int(_unpack(file, order + "I")) - 8
        self._body = _take(file, size)

    def procedure(self) -> object:
        return self._memory.new_array(self._objects(0, self._count, 0), executable=True)

    def _slice(self, offset: int, length: int) -> bytes:
        if offset < 0 or offset + length > len(self._body):
            raise _damaged()
        self._memory.budget.charge(16 * length)
        return self._body[offset : offset + length]

    def _objects(self, offset: int, count: int, depth: int) -> list[object]:
        if depth > MAX_SEQUENCE_DEPTH:
            raise _damaged()
        return [self._object(self._slice(offset + 8 * index, 8), depth) for index in range(count)]

    def _object(self, record: bytes, depth: int) -> object:
        tag, _, length, value = struct.unpack(self._order + "BBHi", record)
        kind, executable = tag & 127, tag >= 128
        if kind == 0 or kind == 10:
            return MARK if kind else None
        if kind == 1:
            return value
        if kind == 2:
            return value / (1 << length % 32) if length else _unpack(File(record[4:]), self._order + "f")
        if kind == 3 or kind == 6:
            text = _system_name(value) if length == 0xFFFF else self._slice(value, length).decode("latin-1")
            if kind == 6:
                return self._memory.immediate_value(text)
            return self._memory.name(text) if executable else text
        if kind == 4:
            return value != 0
        if kind == 5:
            string = make_string(self._slice(value, length) if length else b"")
            string.executable = executable
            return string
        if kind == 9:
            return self._memory.new_array(self._objects(value, length, depth + 1), executable)
        raise _damaged()
