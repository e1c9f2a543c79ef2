"""The encodings built into PostScript (PostScript Language Reference, 3rd ed., appendix E)."""

from dvipdf.hints import Final

NOTDEF: Final = ".notdef"

_ASCII: Final = """
space exclam quotedbl numbersign dollar percent ampersand quoteright parenleft parenright asterisk plus
comma hyphen period slash zero one two three four five six seven eight nine colon semicolon less equal
greater question at A B C D E F G H I J K L M N O P Q R S T U V W X Y Z bracketleft backslash bracketright
asciicircum underscore quoteleft a b c d e f g h i j k l m n o p q r s t u v w x y z braceleft bar
braceright asciitilde
"""
_STANDARD_FROM_161: Final = """
exclamdown cent sterling fraction yen florin section currency quotesingle quotedblleft guillemotleft
guilsinglleft guilsinglright fi fl - endash dagger daggerdbl periodcentered - paragraph bullet
quotesinglbase quotedblbase quotedblright guillemotright ellipsis perthousand - questiondown - grave acute
circumflex tilde macron breve dotaccent dieresis - ring cedilla - hungarumlaut ogonek caron emdash - - - -
- - - - - - - - - - - - AE - ordfeminine - - - - Lslash Oslash OE ordmasculine - - - - - ae - - - dotlessi
- - lslash oslash oe germandbls - - - -
"""
_LATIN_1_FROM_144: Final = """
dotlessi grave acute circumflex tilde macron breve dotaccent dieresis - ring cedilla - hungarumlaut ogonek
caron space exclamdown cent sterling currency yen brokenbar section dieresis copyright ordfeminine
guillemotleft logicalnot hyphen registered macron degree plusminus twosuperior threesuperior acute mu
paragraph periodcentered cedilla onesuperior ordmasculine guillemotright onequarter onehalf threequarters
questiondown Agrave Aacute Acircumflex Atilde Adieresis Aring AE Ccedilla Egrave Eacute Ecircumflex
Edieresis Igrave Iacute Icircumflex Idieresis Eth Ntilde Ograve Oacute Ocircumflex Otilde Odieresis
multiply Oslash Ugrave Uacute Ucircumflex Udieresis Yacute Thorn germandbls agrave aacute acircumflex
atilde adieresis aring ae ccedilla egrave eacute ecircumflex edieresis igrave iacute icircumflex idieresis
eth ntilde ograve oacute ocircumflex otilde odieresis divide oslash ugrave uacute ucircumflex udieresis
yacute thorn ydieresis
"""


def _names(text: str) -> tuple[str, ...]:
    return tuple([NOTDEF if name == "-" else name for name in text.split()])


STANDARD_ENCODING: Final = _names("- " * 32 + _ASCII + "- " * 34 + _STANDARD_FROM_161)
ISO_LATIN_1_ENCODING: Final = _names(
    "- " * 32 + _ASCII.replace("hyphen", "minus") + "- " * 17 + _LATIN_1_FROM_144
)
