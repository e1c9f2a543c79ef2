"""TeX's font encodings, as a glyph name for each code."""

from dvipdf.hints import Final

NO_GLYPH: Final = ".notdef"


def names_of(words: str) -> tuple[str, ...]:
    """A dash is a code with no glyph, and so are the codes after the last word."""
    names = [NO_GLYPH if word == "-" else word for word in words.split()]
    return (*names, *[NO_GLYPH] * (256 - len(names)))


def changed_names(names: tuple[str, ...], changes: dict[int, str]) -> tuple[str, ...]:
    """Each change gives the names from its code on."""
    changed = list(names)
    for first, words in changes.items():
        for code, name in enumerate(words.split(), first):
            changed[code] = NO_GLYPH if name == "-" else name
    return tuple(changed)


def unicode_names(letters: str) -> str:
    return " ".join([f"uni{code:04X}" if code < 0x10000 else f"u{code:X}" for code in map(ord, letters)])


OT1: Final = names_of("""
    Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ff fi fl ffi ffl dotlessi dotlessj grave
    acute caron breve macron ring cedilla germandbls ae oe oslash AE OE Oslash suppress exclam quotedblright
    numbersign dollar percent ampersand quoteright parenleft parenright asterisk plus comma hyphen period
    slash zero one two three four five six seven eight nine colon semicolon exclamdown equal questiondown
    question at A B C D E F G H I J K L M N O P Q R S T U V W X Y Z bracketleft quotedblleft bracketright
    circumflex dotaccent quoteleft a b c d e f g h i j k l m n o p q r s t u v w x y z endash emdash
    hungarumlaut tilde dieresis
""")

OML: Final = names_of("""
    Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega alpha beta gamma delta epsilon1 zeta eta
    theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega epsilon theta1 pi1 rho1
    sigma1 phi1 arrowlefttophalf arrowleftbothalf arrowrighttophalf arrowrightbothalf arrowhookleft
    arrowhookright triangleright triangleleft zerooldstyle oneoldstyle twooldstyle threeoldstyle
    fouroldstyle fiveoldstyle sixoldstyle sevenoldstyle eightoldstyle nineoldstyle period comma less slash
    greater star partialdiff A B C D E F G H I J K L M N O P Q R S T U V W X Y Z flat natural sharp
    slurbelow slurabove lscript a b c d e f g h i j k l m n o p q r s t u v w x y z dotlessi dotlessj
    weierstrass vector tie
""")

OMS: Final = names_of("""
    minus periodcentered multiply asteriskmath divide diamondmath plusminus minusplus circleplus circleminus
    circlemultiply circledivide circledot circlecopyrt openbullet bullet equivasymptotic equivalence
    reflexsubset reflexsuperset lessequal greaterequal precedesequal followsequal similar approxequal
    propersubset propersuperset lessmuch greatermuch precedes follows arrowleft arrowright arrowup arrowdown
    arrowboth arrownortheast arrowsoutheast similarequal arrowdblleft arrowdblright arrowdblup arrowdbldown
    arrowdblboth arrownorthwest arrowsouthwest proportional prime infinity element owner triangle
    triangleinv negationslash mapsto universal existential logicalnot emptyset Rfractur Ifractur latticetop
    perpendicular aleph A B C D E F G H I J K L M N O P Q R S T U V W X Y Z union intersection unionmulti
    logicaland logicalor turnstileleft turnstileright floorleft floorright ceilingleft ceilingright
    braceleft braceright angbracketleft angbracketright bar bardbl arrowbothv arrowdblbothv backslash
    wreathproduct radical coproduct nabla integral unionsq intersectionsq subsetsqequal supersetsqequal
    section dagger daggerdbl paragraph club diamond heart spade
""")

OMX: Final = names_of("""
    parenleftbig parenrightbig bracketleftbig bracketrightbig floorleftbig floorrightbig ceilingleftbig
    ceilingrightbig braceleftbig bracerightbig angbracketleftbig angbracketrightbig vextendsingle
    vextenddouble slashbig backslashbig parenleftBig parenrightBig parenleftbigg parenrightbigg
    bracketleftbigg bracketrightbigg floorleftbigg floorrightbigg ceilingleftbigg ceilingrightbigg
    braceleftbigg bracerightbigg angbracketleftbigg angbracketrightbigg slashbigg backslashbigg
    parenleftBigg parenrightBigg bracketleftBigg bracketrightBigg floorleftBigg floorrightBigg
    ceilingleftBigg ceilingrightBigg braceleftBigg bracerightBigg angbracketleftBigg angbracketrightBigg
    slashBigg backslashBigg slashBig backslashBig parenlefttp parenrighttp bracketlefttp bracketrighttp
    bracketleftbt bracketrightbt bracketleftex bracketrightex bracelefttp bracerighttp braceleftbt
    bracerightbt braceleftmid bracerightmid braceex arrowvertex parenleftbt parenrightbt parenleftex
    parenrightex angbracketleftBig angbracketrightBig unionsqtext unionsqdisplay contintegraltext
    contintegraldisplay circledottext circledotdisplay circleplustext circleplusdisplay circlemultiplytext
    circlemultiplydisplay summationtext producttext integraltext uniontext intersectiontext unionmultitext
    logicalandtext logicalortext summationdisplay productdisplay integraldisplay uniondisplay
    intersectiondisplay unionmultidisplay logicalanddisplay logicalordisplay coproducttext coproductdisplay
    hatwide hatwider hatwidest tildewide tildewider tildewidest bracketleftBig bracketrightBig floorleftBig
    floorrightBig ceilingleftBig ceilingrightBig braceleftBig bracerightBig radicalbig radicalBig
    radicalbigg radicalBigg radicalbt radicalvertex radicaltp arrowvertexdbl arrowtp arrowbt
    bracehtipdownleft bracehtipdownright bracehtipupleft bracehtipupright arrowdbltp arrowdblbt
""")

AMS_A: Final = names_of("""
    squaredot squareplus squaremultiply square squaresolid squaresmallsolid diamond diamondsolid clockwise
    anticlockwise harpoonleftright harpoonrightleft squareminus forces forcesbar satisfies dblarrowheadright
    dblarrowheadleft dblarrowleft dblarrowright dblarrowup dblarrowdwn harpoonupright harpoondownright
    harpoonupleft harpoondownleft arrowtailright arrowtailleft arrowparrleftright arrowparrrightleft
    shiftleft shiftright squiggleright squiggleleftright curlyleft curlyright circleequal followsorequal
    greaterorsimilar greaterorapproxeql multimap therefore because equalsdots defines precedesorequal
    lessorsimilar lessorapproxeql equalorless equalorgreater equalorprecedes equalorfollows precedesorcurly
    lessdblequal lessorequalslant lessorgreater primereverse axisshort equaldotrightleft equaldotleftright
    followsorcurly greaterdblequal greaterorequalslant greaterorless squareimage squareoriginal
    triangleright triangleleft trianglerightequal triangleleftequal star between triangledownsld
    trianglerightsld triangleleftsld arrowaxisright arrowaxisleft triangle trianglesolid triangleinv
    ringinequal lessequalgreater greaterlessequal lessdbleqlgreater greaterdbleqlless Yen arrowtripleright
    arrowtripleleft check orunderscore nand perpcorrespond angle measuredangle sphericalangle proportional
    smile frown subsetdbl supersetdbl uniondbl intersectiondbl uprise downfall multiopenleft multiopenright
    subsetdblequal supersetdblequal difference geomequivalent muchless muchgreater rightanglenw rightanglene
    circleR circleS fork dotplus revsimilar revasymptequal rightanglesw rightanglese maltesecross complement
    intercal circlering circleasterisk circleminus
""")

AMS_B: Final = names_of("""
    lessornotequal greaterornotequal notlessequal notgreaterequal notless notgreater notprecedes notfollows
    lessornotdbleql greaterornotdbleql notlessorslnteql notgreaterorslnteql lessnotequal greaternotequal
    notprecedesoreql notfollowsoreql precedeornoteqvlnt followornoteqvlnt lessornotsimilar
    greaterornotsimilar notlessdblequal notgreaterdblequal precedenotslnteql follownotslnteql
    precedenotdbleqv follownotdbleqv lessnotdblequal greaternotdblequal notsimilar notapproxequal upslope
    downslope notsubsetoreql notsupersetoreql notsubsetordbleql notsupersetordbleql subsetornotdbleql
    supersetornotdbleql subsetornoteql supersetornoteql subsetnoteql supersetnoteql notsubseteql
    notsuperseteql notparallel notbar notshortbar notshortparallel notturnstile notforces notsatisfies
    notforcesextra nottriangeqlright nottriangeqlleft nottriangleleft nottriangleright notarrowleft
    notarrowright notdblarrowleft notdblarrowright notdblarrowboth notarrowboth dividemultiply emptyset
    notexistential A B C D E F G H I J K L M N O P Q R S T U V W X Y Z hatwide hatwider tildewide tildewider
    - Finv Gmir - - - - Omegainv eth equalorsimilar beth gimel daleth lessdot greaterdot multicloseleft
    multicloseright barshort parallelshort integerdivide similar approxequal approxorequal followsorequal
    precedesorequal archleftdown archrightdown Digamma kappa k planckover2pi planckover2pi1 epsiloninv
""")

OT2: Final = names_of("""
    Nj Lj Dzh Ze Iroman Ye Dj Tsoft nj lj dzh ze iroman ye dj tsoft Yu Zhe Ishort Yo Izhitsa Fita Zelo Ya yu
    zhe ishort yo izhitsa fita zelo ya dieresis exclam quotedblright Yatz breve1 percent acute quoteright
    parenleft parenright asterisk yatz comma hyphen period slash zero one two three four five six seven
    eight nine colon semicolon guillemotleft dotlessi guillemotright question breve A B C D E F G H I J K L
    M N O P Q R S T U V W X Y Z bracketleft quotedblleft bracketright Soft Hard quoteleft a b c d e f g h i
    j k l m n o p q r s t u v w x y z endash emdash number soft hard
""")

T1: Final = names_of("""
    grave acute circumflex tilde dieresis hungarumlaut ring caron breve macron dotaccent cedilla ogonek
    quotesinglbase guilsinglleft guilsinglright quotedblleft quotedblright quotedblbase guillemotleft
    guillemotright endash emdash cwm perthousandzero dotlessi dotlessj ff fi fl ffi ffl visiblespace exclam
    quotedbl numbersign dollar percent ampersand quoteright parenleft parenright asterisk plus comma hyphen
    period slash zero one two three four five six seven eight nine colon semicolon less equal greater
    question at A B C D E F G H I J K L M N O P Q R S T U V W X Y Z bracketleft backslash bracketright
    asciicircum underscore quoteleft a b c d e f g h i j k l m n o p q r s t u v w x y z braceleft bar
    braceright asciitilde hyphen Abreve Aogonek Cacute Ccaron Dcaron Ecaron Eogonek Gbreve Lacute Lcaron
    Lslash Nacute Ncaron Eng Ohungarumlaut Racute Rcaron Sacute Scaron Scedilla Tcaron Tcedilla
    Uhungarumlaut Uring Ydieresis Zacute Zcaron Zdotaccent IJ Idotaccent dcroat section abreve aogonek
    cacute ccaron dcaron ecaron eogonek gbreve lacute lcaron lslash nacute ncaron eng ohungarumlaut racute
    rcaron sacute scaron scedilla tcaron tcedilla uhungarumlaut uring ydieresis zacute zcaron zdotaccent ij
    exclamdown questiondown sterling Agrave Aacute Acircumflex Atilde Adieresis Aring AE Ccedilla Egrave
    Eacute Ecircumflex Edieresis Igrave Iacute Icircumflex Idieresis Eth Ntilde Ograve Oacute Ocircumflex
    Otilde Odieresis OE Oslash Ugrave Uacute Ucircumflex Udieresis Yacute Thorn Germandbls agrave aacute
    acircumflex atilde adieresis aring ae ccedilla egrave eacute ecircumflex edieresis igrave iacute
    icircumflex idieresis eth ntilde ograve oacute ocircumflex otilde odieresis oe oslash ugrave uacute
    ucircumflex udieresis yacute thorn germandbls
""")

TS1: Final = names_of("""
    grave acute circumflex tilde dieresis hungarumlaut ring caron breve macron dotaccent cedilla ogonek
    quotesinglbase - - - - quotedblbase - - twelveudash threequartersemdash cwmcapital arrowleft arrowright
    tieaccentlowercase tieaccentcapital tieaccentlowercase tieaccentcapital - cwmascender blanksymbol - - -
    dollar - - quotesingle - - asteriskmath - comma hyphendbl period fraction zerooldstyle oneoldstyle
    twooldstyle threeoldstyle fouroldstyle fiveoldstyle sixoldstyle sevenoldstyle eightoldstyle nineoldstyle
    - - angleleft minus angleright - - - - - - - - - - - - - - mho - bigcircle - - - - - - - ohm - - -
    dblbracketleft - dblbracketright arrowup arrowdown grave - born divorced died - - - - - - - leaf married
    musicalnote - - - - - - - - - - - - - - - tildelow hyphendbl breve caron hungarumlaut dblgrave dagger
    daggerdbl dblverticalbar perthousand bullet centigrade dollar cent florin colonmonetary won naira
    guarani peso lira recipe interrobang gnaborretni dong trademark permyriad paragraph baht numero discount
    estimated openbullet servicemark quillbracketleft quillbracketright cent sterling currency yen brokenbar
    section dieresis copyright ordfeminine copyleft logicalnot published registered macron degree plusminus
    twosuperior threesuperior acute uni00B5 paragraph periodcentered referencemark onesuperior ordmasculine
    radical onequarter onehalf threequarters Euro - - - - - - - - - - - - - - - - - - - - - - multiply - - -
    - - - - - - - - - - - - - - - - - - - - - - - - - - - - divide
""")

LY1: Final = names_of("""
    - Euro - - fraction dotaccent hungarumlaut ogonek fl - cwm ff fi - ffi ffl dotlessi dotlessj grave acute
    caron breve macron ring cedilla germandbls ae oe oslash AE OE Oslash space exclam quotedbl numbersign
    dollar percent ampersand quoteright parenleft parenright asterisk plus comma hyphen period slash zero
    one two three four five six seven eight nine colon semicolon less equal greater question at A B C D E F
    G H I J K L M N O P Q R S T U V W X Y Z bracketleft backslash bracketright circumflex underscore
    quoteleft a b c d e f g h i j k l m n o p q r s t u v w x y z braceleft bar braceright tilde dieresis
    Lslash quotesingle quotesinglbase florin quotedblbase ellipsis dagger daggerdbl circumflex perthousand
    Scaron guilsinglleft OE Zcaron asciicircum minus lslash quoteleft quoteright quotedblleft quotedblright
    bullet endash emdash tilde trademark scaron guilsinglright oe zcaron asciitilde Ydieresis nbspace
    exclamdown cent sterling currency yen brokenbar section dieresis copyright ordfeminine guillemotleft
    logicalnot hyphen registered macron degree plusminus twosuperior threesuperior acute mu paragraph
    periodcentered cedilla onesuperior ordmasculine guillemotright onequarter onehalf threequarters
    questiondown Agrave Aacute Acircumflex Atilde Adieresis Aring AE Ccedilla Egrave Eacute Ecircumflex
    Edieresis Igrave Iacute Icircumflex Idieresis Eth Ntilde Ograve Oacute Ocircumflex Otilde Odieresis
    multiply Oslash Ugrave Uacute Ucircumflex Udieresis Yacute Thorn germandbls agrave aacute acircumflex
    atilde adieresis aring ae ccedilla egrave eacute ecircumflex edieresis igrave iacute icircumflex
    idieresis eth ntilde ograve oacute ocircumflex otilde odieresis divide oslash ugrave uacute ucircumflex
    udieresis yacute thorn ydieresis
""")

TEX_BASE: Final = names_of("""
    - dotaccent fi fl fraction hungarumlaut Lslash lslash ogonek ring - breve minus - Zcaron zcaron caron
    dotlessi dotlessj ff ffi ffl notequal infinity lessequal greaterequal partialdiff summation product pi
    grave quotesingle space exclam quotedbl numbersign dollar percent ampersand quoteright parenleft
    parenright asterisk plus comma hyphen period slash zero one two three four five six seven eight nine
    colon semicolon less equal greater question at A B C D E F G H I J K L M N O P Q R S T U V W X Y Z
    bracketleft backslash bracketright asciicircum underscore quoteleft a b c d e f g h i j k l m n o p q r
    s t u v w x y z braceleft bar braceright asciitilde - Euro integral quotesinglbase florin quotedblbase
    ellipsis dagger daggerdbl circumflex perthousand Scaron guilsinglleft OE Omega radical approxequal - - -
    quotedblleft quotedblright bullet endash emdash tilde trademark scaron guilsinglright oe Delta lozenge
    Ydieresis - exclamdown cent sterling currency yen brokenbar section dieresis copyright ordfeminine
    guillemotleft logicalnot hyphen registered macron degree plusminus twosuperior threesuperior acute mu
    paragraph periodcentered cedilla onesuperior ordmasculine guillemotright onequarter onehalf
    threequarters questiondown Agrave Aacute Acircumflex Atilde Adieresis Aring AE Ccedilla Egrave Eacute
    Ecircumflex Edieresis Igrave Iacute Icircumflex Idieresis Eth Ntilde Ograve Oacute Ocircumflex Otilde
    Odieresis multiply Oslash Ugrave Uacute Ucircumflex Udieresis Yacute Thorn germandbls agrave aacute
    acircumflex atilde adieresis aring ae ccedilla egrave eacute ecircumflex edieresis igrave iacute
    icircumflex idieresis eth ntilde ograve oacute ocircumflex otilde odieresis divide oslash ugrave uacute
    ucircumflex udieresis yacute thorn ydieresis
""")

TEX_ASCII: Final = names_of("""
    dotmath arrowdown alpha beta logicaland logicalnot element pi lambda gamma delta arrowup plusminus
    circleplus infinity partialdiff propersubset propersuperset intersection union universal existential
    circlemultiply arrowboth arrowleft arrowright notequal lozenge lessequal greaterequal equivalence
    logicalor space exclam quotedbl numbersign dollar percent ampersand quoteright parenleft parenright
    asterisk plus comma minus period slash zero one two three four five six seven eight nine colon semicolon
    less equal greater question at A B C D E F G H I J K L M N O P Q R S T U V W X Y Z bracketleft backslash
    bracketright asciicircum underscore quoteleft a b c d e f g h i j k l m n o p q r s t u v w x y z
    braceleft bar braceright asciitilde integral
""")

OT1_ITALIC: Final = changed_names(OT1, {36: "sterling"})
_NO_LIGATURES: Final = "arrowup arrowdown quotesingle exclamdown questiondown"
OT1_WITHOUT_LIGATURES: Final = changed_names(OT1, {11: _NO_LIGATURES, 60: "less equal greater"})
OT1_TYPEWRITER: Final = changed_names(OT1_WITHOUT_LIGATURES, {32: " ".join(T1[32:127])})
OT1_TYPEWRITER_ITALIC: Final = changed_names(OT1_TYPEWRITER, {36: "sterling"})

ASCII: Final = changed_names(names_of(""), {32: " ".join(TEX_BASE[32:127]), 39: "quotesingle", 96: "grave"})
LATEX_SYMBOLS: Final = names_of(" ".join([f"a{code}" for code in range(62)]))

_T2A_UPPER_HALF: Final = (
    "ҐҒЂЋҺҖҘЉЇҚҠҜӔҢҤЅӨҪЎҮҰҲЏҸҶЄӘЊЁ№¤§ґғђћһҗҙљїқҡҝӕңҥѕөҫўүұҳџҹҷєәњё„«»"
    "АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдежзийклмнопрстуфхцчшщъыьэюя"
)
T2A: Final = changed_names(
    T1,
    {
        13: "uni04C0 angleleft angleright",
        18: "cyrflex dblgrave cyrbreve",
        128: unicode_names(_T2A_UPPER_HALF),
    },
)

# Greek, without the accented letters of the upper half.
LGR: Final = changed_names(
    names_of(""),
    {
        0: "endash",
        33: "exclam quoteright - percent periodcentered acute parenleft parenright asterisk plus",
        44: " ".join(OT1[44:59]) + " periodcentered - equal - semicolon",
        65: unicode_names("ΑΒ") + " - " + unicode_names("ΔΕΦΓΗΙΘΚΛΜΝΟΠΧΡΣΤΥ"),
        87: unicode_names("ΩΞΨΖ") + " bracketleft - bracketright",
        96: "grave " + unicode_names("αβςδεφγηιθκλμνοπχρστυ") + " cwm " + unicode_names("ωξψζ«"),
        125: "guillemotright tilde emdash",
    },
)


# These layouts are what txfonts and pxfonts, and their successors newtx and newpx, add to TeX's own.
# A code is left unnamed where Unicode has no character for its sign.
_EMPTY: Final = names_of("")
_DIGITS: Final = "zero one two three four five six seven eight nine"
_GREEK: Final = " ".join(OML[:40]).replace(" phi ", " uni03D5 ").replace(" phi1", " phi")
_BLACKBOARD_CAPITALS: Final = unicode_names("𝔸𝔹ℂ𝔻𝔼𝔽𝔾ℍ𝕀𝕁𝕂𝕃𝕄ℕ𝕆ℙℚℝ𝕊𝕋𝕌𝕍𝕎𝕏𝕐ℤ")
_BLACKBOARD_SMALL: Final = unicode_names("𝕒𝕓𝕔𝕕𝕖𝕗𝕘𝕙𝕚𝕛𝕜𝕝𝕞𝕟𝕠𝕡𝕢𝕣𝕤𝕥𝕦𝕧𝕨𝕩𝕪𝕫")
_SCRIPT: Final = unicode_names("𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵𝒶𝒷𝒸𝒹ℯ𝒻ℊ𝒽𝒾𝒿𝓀𝓁𝓂𝓃ℴ𝓅𝓆𝓇𝓈𝓉𝓊𝓋𝓌𝓍𝓎𝓏")
_INTEGRALS: Final = ("integral", "dblintegral", "tplintegral", "contintegral", "dblcontintegral")
_DOUBLE_BRACKETS: Final = " ".join(
    f"dblbracket{side}{size}" for size in ("big", "Big", "bigg", "Bigg") for side in ("left", "right")
)


def _in_both_sizes(*operators: str) -> str:
    return " ".join(f"{operator}text {operator}display" for operator in operators)


# Upright Greek, Fraktur and blackboard bold, as in txmia.
LETTERS_A: Final = changed_names(
    _EMPTY,
    {
        0: _GREEK,
        49: "u1D454 u1D466 u1D463 u1D464",
        65: " ".join(OML[65:91]),
        97: " ".join(OML[97:123]),
        127: "tie",
        129: _BLACKBOARD_CAPITALS,
        171: "u1D55C",
    },
)

# The further signs of txsyc.
SYMBOLS_C: Final = changed_names(
    _EMPTY,
    {
        7: "bigcircle bullet",
        17: "equalsdot",
        25: "forcesextra",
        44: "notequal notequivasymptotic notequivalence notsimilar notapproximate notsubset notsuperset",
        53: "notapproxequal",
        59: "notsimilarequal notelement notowner",
        64: "notsubsetsqequal notsupersetsqequal colonequal equalcolon",
        94: "uni25C7",
        99: "arrowaxisleft arrowaxisright",
        123: "squiggleright",
        126: "dblbracketleft dblbracketright",
    },
)

# The further large operators and delimiters of txexa.
LARGE_SYMBOLS_A: Final = changed_names(
    _EMPTY,
    {
        6: _in_both_sizes("intersectionsq", "dblcontintegral"),
        16: _in_both_sizes("multiply") + " " + _DOUBLE_BRACKETS,
        32: "vextendsingle " + _in_both_sizes("dblintegral", "tplintegral"),
    },
)

BLACKBOARD: Final = changed_names(_EMPTY, {49: "u1D7D9", 65: _BLACKBOARD_CAPITALS})

NEW_LETTERS: Final = changed_names(OML, {132: _DIGITS, 142: _SCRIPT, 196: _SCRIPT})
NEW_LETTERS_A: Final = changed_names(
    LETTERS_A,
    {
        43: unicode_names("𝟘𝟙𝟚𝟛𝟜𝟝𝟞𝟟𝟠𝟡"),
        54: "notsubset notsuperset notelement notowner colonequal equalcolon notequal equal",
        62: "braceleft braceright",
        91: "planckover2pi planckover2pi1",
        127: "- - - - - " + _BLACKBOARD_CAPITALS + " " + _BLACKBOARD_SMALL,
        188: "u1D454 u1D466 u1D463 u1D464 - " + _BLACKBOARD_CAPITALS,
        225: _BLACKBOARD_SMALL,
    },
)
NEW_SYMBOLS: Final = changed_names(
    OMS,
    {
        128: " ".join(_INTEGRALS),
        140: " ".join(_INTEGRALS),
        152: "product summation notexistential emptyset emptyset slash grave acute circumflex tilde",
        162: "macron breve dotaccent dieresis ring caron",
        174: "vector",
        185: "parenleft parenright bracketleft bracketright",
        201: "dblbracketleft dblbracketright",
        207: "plus periodcentered periodcentered openbullet bullet bullet bullet prime",
    },
)
NEW_LARGE_SYMBOLS: Final = changed_names(
    OMX,
    {
        128: "parenleft parenright bracketleft bracketright " + " ".join(OMX[2:10]),
        154: "hatwidest " * 3 + "tildewidest " * 3,
        169: "parenlefttp parenrighttp parenleftbt parenrightbt parenleftex parenrightex",
        175: " ".join(name + size for size in ("text", "text", "display", "display") for name in _INTEGRALS),
        195: " ".join(OMX[70:72]),
        199: " ".join([*OMX[74:82], "-", *OMX[83:90], "-", *OMX[91:98]]),
    },
)
NEW_LARGE_SYMBOLS_A: Final = changed_names(LARGE_SYMBOLS_A, {8: "- -", 33: "- - - -"})
# Both of the AMS's fonts in one, with two signs exchanged.
NEW_AMS: Final = changed_names(AMS_B, {107: "k", 124: "daleth", 128: " ".join(AMS_A[:128])})
