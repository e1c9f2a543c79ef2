"""The strings and operators that every CFF reader knows by number (Technical Note 5176, appendix A)."""

from dvipdf.formats.type1.encodings import STANDARD_ENCODING
from dvipdf.hints import Final

# The first strings are the names in StandardEncoding, in its order. These follow.
_LATER_STRINGS: Final = """
onesuperior logicalnot mu trademark Eth onehalf plusminus Thorn onequarter divide brokenbar degree thorn
threequarters twosuperior registered minus eth multiply threesuperior copyright Aacute Acircumflex Adieresis
Agrave Aring Atilde Ccedilla Eacute Ecircumflex Edieresis Egrave Iacute Icircumflex Idieresis Igrave Ntilde
Oacute Ocircumflex Odieresis Ograve Otilde Scaron Uacute Ucircumflex Udieresis Ugrave Yacute Ydieresis
Zcaron aacute acircumflex adieresis agrave aring atilde ccedilla eacute ecircumflex edieresis egrave iacute
icircumflex idieresis igrave ntilde oacute ocircumflex odieresis ograve otilde scaron uacute ucircumflex
udieresis ugrave yacute ydieresis zcaron exclamsmall Hungarumlautsmall dollaroldstyle dollarsuperior
ampersandsmall Acutesmall parenleftsuperior parenrightsuperior twodotenleader onedotenleader zerooldstyle
oneoldstyle twooldstyle threeoldstyle fouroldstyle fiveoldstyle sixoldstyle sevenoldstyle eightoldstyle
nineoldstyle commasuperior threequartersemdash periodsuperior questionsmall asuperior bsuperior centsuperior
dsuperior esuperior isuperior lsuperior msuperior nsuperior osuperior rsuperior ssuperior tsuperior ff ffi
ffl parenleftinferior parenrightinferior Circumflexsmall hyphensuperior Gravesmall Asmall Bsmall Csmall
Dsmall Esmall Fsmall Gsmall Hsmall Ismall Jsmall Ksmall Lsmall Msmall Nsmall Osmall Psmall Qsmall Rsmall
Ssmall Tsmall Usmall Vsmall Wsmall Xsmall Ysmall Zsmall colonmonetary onefitted rupiah Tildesmall
exclamdownsmall centoldstyle Lslashsmall Scaronsmall Zcaronsmall Dieresissmall Brevesmall Caronsmall
Dotaccentsmall Macronsmall figuredash hypheninferior Ogoneksmall Ringsmall Cedillasmall questiondownsmall
oneeighth threeeighths fiveeighths seveneighths onethird twothirds zerosuperior foursuperior fivesuperior
sixsuperior sevensuperior eightsuperior ninesuperior zeroinferior oneinferior twoinferior threeinferior
fourinferior fiveinferior sixinferior seveninferior eightinferior nineinferior centinferior dollarinferior
periodinferior commainferior Agravesmall Aacutesmall Acircumflexsmall Atildesmall Adieresissmall Aringsmall
AEsmall Ccedillasmall Egravesmall Eacutesmall Ecircumflexsmall Edieresissmall Igravesmall Iacutesmall
Icircumflexsmall Idieresissmall Ethsmall Ntildesmall Ogravesmall Oacutesmall Ocircumflexsmall Otildesmall
Odieresissmall OEsmall Oslashsmall Ugravesmall Uacutesmall Ucircumflexsmall Udieresissmall Yacutesmall
Thornsmall Ydieresissmall 001.000 001.001 001.002 001.003 Black Bold Book Light Medium Regular Roman
Semibold
"""

STANDARD_STRINGS: Final = (*dict.fromkeys(STANDARD_ENCODING), *_LATER_STRINGS.split())
STRING_IDS: Final = dict(zip(STANDARD_STRINGS, range(len(STANDARD_STRINGS)), strict=True))


class DictKey:
    """The operators of the Top, Font and Private DICTs (tables 9, 10 and 23)."""

    FONT_BOX: Final = b"\x05"
    CHARSET: Final = b"\x0f"
    ENCODING: Final = b"\x10"
    CHARSTRINGS: Final = b"\x11"
    PRIVATE: Final = b"\x12"
    SUBRS: Final = b"\x13"
    DEFAULT_WIDTH: Final = b"\x14"
    NOMINAL_WIDTH: Final = b"\x15"
    ROS: Final = b"\x0c\x1e"
    CID_COUNT: Final = b"\x0c\x22"
    FD_ARRAY: Final = b"\x0c\x24"
    FD_SELECT: Final = b"\x0c\x25"
    FONT_MATRIX: Final = b"\x0c\x07"
