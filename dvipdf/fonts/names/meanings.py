"""What glyph names mean. Each table is a list of words in pairs: a name, then its text."""

from functools import cache, lru_cache

from dvipdf.hints import Final


def _table(pairs: str) -> dict[str, str]:
    words = pairs.split()
    return dict(zip(words[::2], words[1::2], strict=True))


# Accents are the spacing ones, which PDF readers join to the letter that they stand over.
ACCENTS: Final = _table("""
    grave ` acute ´ circumflex ˆ tilde ˜ dieresis ¨ hungarumlaut ˝ ring ˚ caron ˇ breve ˘ macron ¯
    dotaccent ˙ cedilla ¸ ogonek ˛
""")

COMBINING_ACCENTS: Final = _table("""
    grave \u0300 acute \u0301 circumflex \u0302 tilde \u0303 macron \u0304 breve \u0306 dotaccent \u0307
    dieresis \u0308 ring \u030a hungarumlaut \u030b caron \u030c cedilla \u0327 ogonek \u0328
""")

_TEXT: Final = """
    exclam ! quotedbl " numbersign # dollar $ percent % ampersand & quotesingle ' parenleft ( parenright )
    asterisk * plus + comma , hyphen - period . slash / zero 0 one 1 two 2 three 3 four 4 five 5 six 6
    seven 7 eight 8 nine 9 colon : semicolon ; less < equal = greater > question ? at @ bracketleft [
    backslash \\ bracketright ] asciicircum ^ underscore _ braceleft { bar | braceright } asciitilde ~
    quoteleft ‘ quoteright ’ quotedblleft “ quotedblright ” quotesinglbase ‚ quotedblbase „ endash – emdash —
    guilsinglleft ‹ guilsinglright › guillemotleft « guillemotright » exclamdown ¡ questiondown ¿ ellipsis …
    ff ff fi fi fl fl ffi ffi ffl ffl ct ct st st FF FF FI FI FL FL FFI FFI FFL FFL SS SS Germandbls SS
    longst ſt longsh ſh longsi ſi longsl ſl longdbls ſſ IJ IJ ij ij
    dotlessi ı dotlessj ȷ germandbls ß ae æ oe œ oslash ø AE Æ OE Œ Oslash Ø Lslash Ł lslash ł Eth Ð eth ð
    Thorn Þ thorn þ Eng Ŋ eng ŋ Ng Ŋ ng ŋ Dcroat Đ dcroat đ Dbar Đ dbar đ dmacron đ
    Idot İ Zdot Ż zdot ż Odblacute Ő odblacute ő Udblacute Ű udblacute ű afii61664 \u200c afii61352 №
    cent ¢ sterling £ currency ¤ yen ¥ Yen ¥ Euro € florin ƒ brokenbar ¦ section § paragraph ¶ dagger †
    daggerdbl ‡ copyright © registered ® trademark ™ ordfeminine ª ordmasculine º degree ° bullet •
    periodcentered · onesuperior ¹ twosuperior ² threesuperior ³ onequarter ¼ onehalf ½ threequarters ¾
    fraction ⁄ perthousand ‰ perthousandzero 0 visiblespace ␣ visualspace ␣ hyphenchar - sfthyphen -
    rangedash – punctdash — suppress \u0337 cwm \u200c compwordmark \u200c cwmcapital \u200c
    cwmascender \u200c capitalcompwordmark \u200c ascendercompwordmark \u200c
    twelveudash — threequartersemdash — blanksymbol ␢ hyphendbl ⹀ mho ℧ ohm \u2126 bigcircle ◯ born ⋆ died †
    divorced ⚮ married ⚭ leaf ❧ tildelow ˷ dblgrave ˵ dblverticalbar ‖ centigrade ℃ won ₩ naira ₦ guarani ₲
    peso ₱ baht ฿ recipe ℞ interrobang ‽ gnaborretni ⸘ interrobangdown ⸘ permyriad ‱ pertenthousand ‱
    numero № discount ⁒ servicemark ℠ quillbracketleft ⁅ quillbracketright ⁆ copyleft 🄯 published ℗
    referencemark ※ tieaccentlowercase ⁀ tieaccentcapital ⁀ asteriskcentered ∗ diameter ⌀ anglearc ∢
    cyrflex \u0311 cyrbreve ˘ registerserif ® registersans ® copyrightserif © copyrightsans ©
    trademarkserif ™ trademarksans ™ zerooldstyle 0 oneoldstyle 1 twooldstyle 2 threeoldstyle 3
    fouroldstyle 4 fiveoldstyle 5 sixoldstyle 6 sevenoldstyle 7 eightoldstyle 8 nineoldstyle 9
"""

_GREEK: Final = """
    Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω alpha α beta β gamma γ
    delta δ epsilon ε zeta ζ eta η theta θ iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ
    upsilon υ phi φ chi χ psi ψ omega ω epsilon1 ϵ theta1 ϑ pi1 ϖ rho1 ϱ sigma1 ς phi1 ϕ
"""

_MATHEMATICS: Final = """
    equalsdot ≐ notequivasymptotic ≭ notequivalence ≢ notapproximate ≉ notsubset ⊄ notsuperset ⊅
    notsimilarequal ≄ notelement ∉ notowner ∌ notsubsetsqequal ⋢ notsupersetsqequal ⋣ colonequal ≔
    equalcolon ≕ dblintegral ∬ tplintegral ∭ dblcontintegral ∯
    arrowlefttophalf ↼ arrowleftbothalf ↽ arrowrighttophalf ⇀ arrowrightbothalf ⇁ arrowhookleft ↪
    arrowhookright ↩ triangleright ▷ triangleleft ◁ star ⋆ partialdiff ∂ flat ♭ natural ♮ sharp ♯
    slurbelow ⌣ slurabove ⌢ lscript ℓ weierstrass ℘ vector \u20d7 tie ⁀
    minus − multiply × asteriskmath ∗ divide ÷ diamondmath ⋄ plusminus ± minusplus ∓ circleplus ⊕
    circleminus ⊖ circlemultiply ⊗ circledivide ⊘ circledot ⊙ circlecopyrt ◯ openbullet ◦ equivasymptotic ≍
    equivalence ≡ reflexsubset ⊆ reflexsuperset ⊇ lessequal ≤ greaterequal ≥ precedesequal ⪯ followsequal ⪰
    similar ∼ approxequal ≈ propersubset ⊂ propersuperset ⊃ lessmuch ≪ greatermuch ≫ precedes ≺ follows ≻
    arrowleft ← arrowright → arrowup ↑ arrowdown ↓ arrowboth ↔ arrownortheast ↗ arrowsoutheast ↘
    similarequal ≃ arrowdblleft ⇐ arrowdblright ⇒ arrowdblup ⇑ arrowdbldown ⇓ arrowdblboth ⇔
    arrownorthwest ↖ arrowsouthwest ↙ proportional ∝ prime ′ infinity ∞ element ∈ owner ∋ triangle △
    triangleinv ▽ negationslash \u0338 mapsto ↦ universal ∀ existential ∃ logicalnot ¬ emptyset ∅ Rfractur ℜ
    Ifractur ℑ latticetop ⊤ perpendicular ⊥ aleph ℵ union ∪ intersection ∩ unionmulti ⊎ logicaland ∧
    logicalor ∨ turnstileleft ⊢ turnstileright ⊣ floorleft ⌊ floorright ⌋ ceilingleft ⌈ ceilingright ⌉
    angbracketleft ⟨ angbracketright ⟩ angleleft ⟨ angleright ⟩ dblbracketleft ⟦ dblbracketright ⟧ bardbl ∥
    arrowbothv ↕ arrowdblbothv ⇕ wreathproduct ≀ radical √ coproduct ⨿ nabla ∇ integral ∫ unionsq ⊔
    intersectionsq ⊓ subsetsqequal ⊑ supersetsqequal ⊒ club ♣ diamond ♦ heart ♥ spade ♠ notequal ≠
    summation ∑ product ∏ contintegral ∮ lozenge ◊
"""

_PIECES: Final = """
    parenlefttp ⎛ parenleftex ⎜ parenleftbt ⎝ parenrighttp ⎞ parenrightex ⎟ parenrightbt ⎠ bracketlefttp ⎡
    bracketleftex ⎢ bracketleftbt ⎣ bracketrighttp ⎤ bracketrightex ⎥ bracketrightbt ⎦ bracelefttp ⎧
    braceleftmid ⎨ braceleftbt ⎩ braceex ⎪ bracerighttp ⎫ bracerightmid ⎬ bracerightbt ⎭ integralex ⎮
    vextendsingle | vextenddouble ∥ arrowvertex ⏐ arrowvertexdbl ‖ arrowhorizex ⎯ arrowtp ↑ arrowbt ↓
    arrowdbltp ⇑ arrowdblbt ⇓ radicalbt ⎷ radicalvertex ⏐ radicaltp ⌜ radicalex ‾ hatwide ˆ hatwider ˆ
    hatwidest ˆ tildewide ˜ tildewider ˜ tildewidest ˜ bracehtipdownleft ⏞ bracehtipdownright ⏞
    bracehtipupleft ⏟ bracehtipupright ⏟
"""

_AMS: Final = """
    squaredot ⊡ squareplus ⊞ squaremultiply ⊠ square □ squaresolid ■ squaresmallsolid ▪ diamondsolid ⧫
    clockwise ↻ anticlockwise ↺ harpoonleftright ⇌ harpoonrightleft ⇋ squareminus ⊟ forces ⊩ forcesbar ⊪
    satisfies ⊨ dblarrowheadright ↠ dblarrowheadleft ↞ dblarrowleft ⇇ dblarrowright ⇉ dblarrowup ⇈
    dblarrowdwn ⇊ harpoonupright ↾ harpoondownright ⇂ harpoonupleft ↿ harpoondownleft ⇃ arrowtailright ↣
    arrowtailleft ↢ arrowparrleftright ⇆ arrowparrrightleft ⇄ shiftleft ↰ shiftright ↱ squiggleright ⇝
    squiggleleftright ↭ curlyleft ↫ curlyright ↬ circleequal ≗ followsorequal ≿ greaterorsimilar ≳
    greaterorapproxeql ⪆ multimap ⊸ therefore ∴ because ∵ equalsdots ≑ defines ≜ precedesorequal ≾
    lessorsimilar ≲ lessorapproxeql ⪅ equalorless ⪕ equalorgreater ⪖ equalorprecedes ⋞ equalorfollows ⋟
    precedesorcurly ≼ lessdblequal ≦ lessorequalslant ⩽ lessorgreater ≶ primereverse ‵ axisshort ╴
    equaldotrightleft ≓ equaldotleftright ≒ followsorcurly ≽ greaterdblequal ≧ greaterorequalslant ⩾
    greaterorless ≷ squareimage ⊏ squareoriginal ⊐ trianglerightequal ⊵ triangleleftequal ⊴ between ≬
    triangledownsld ▼ trianglerightsld ▶ triangleleftsld ◀ arrowaxisright ⇢ arrowaxisleft ⇠ trianglesolid ▲
    ringinequal ≖ lessequalgreater ⋚ greaterlessequal ⋛ lessdbleqlgreater ⪋ greaterdbleqlless ⪌
    arrowtripleright ⇛ arrowtripleleft ⇚ check ✓ orunderscore ⊻ nand ⊼ perpcorrespond ⩞ angle ∠
    measuredangle ∡ sphericalangle ∢ smile ⌣ frown ⌢ subsetdbl ⋐ supersetdbl ⋑ uniondbl ⋓ intersectiondbl ⋒
    uprise ⋏ downfall ⋎ multiopenleft ⋋ multiopenright ⋌ subsetdblequal ⫅ supersetdblequal ⫆ difference ≏
    geomequivalent ≎ rightanglenw ⌜ rightanglene ⌝ rightanglesw ⌞ rightanglese ⌟ circleR ® circleS Ⓢ fork ⋔
    dotplus ∔ revsimilar ∽ revasymptequal ⋍ maltesecross ✠ complement ∁ intercal ⊺ circlering ⊚
    circleasterisk ⊛
    lessornotequal ≨ greaterornotequal ≩ notlessequal ≰ notgreaterequal ≱ notless ≮ notgreater ≯
    notprecedes ⊀ notfollows ⊁ lessornotdbleql ≨ greaterornotdbleql ≩ notlessorslnteql ⩽\u0338
    notgreaterorslnteql ⩾\u0338 lessnotequal ⪇ greaternotequal ⪈ notprecedesoreql ⪯\u0338
    notfollowsoreql ⪰\u0338 precedeornoteqvlnt ⋨ followornoteqvlnt ⋩ lessornotsimilar ⋦ greaterornotsimilar ⋧
    notlessdblequal ≦\u0338 notgreaterdblequal ≧\u0338 precedenotslnteql ⪵ follownotslnteql ⪶
    precedenotdbleqv ⪹ follownotdbleqv ⪺ lessnotdblequal ⪉ greaternotdblequal ⪊ notsimilar ≁ notapproxequal ≇
    upslope ⧸ downslope ⧹ notsubsetoreql ⊊ notsupersetoreql ⊋ notsubsetordbleql ⫅\u0338
    notsupersetordbleql ⫆\u0338 subsetornotdbleql ⫋ supersetornotdbleql ⫌ subsetornoteql ⫋ supersetornoteql ⫌
    subsetnoteql ⊊ supersetnoteql ⊋ notsubseteql ⊈ notsuperseteql ⊉ notparallel ∦ notbar ∤ notshortbar ∤
    notshortparallel ∦ notturnstile ⊬ notforces ⊮ notsatisfies ⊭ notforcesextra ⊯ nottriangeqlright ⋭
    nottriangeqlleft ⋬ nottriangleleft ⋪ nottriangleright ⋫ notarrowleft ↚ notarrowright ↛ notdblarrowleft ⇍
    notdblarrowright ⇏ notdblarrowboth ⇎ notarrowboth ↮ dividemultiply ⋇ notexistential ∄ Finv Ⅎ Gmir ⅁
    Omegainv ℧ equalorsimilar ≂ beth ℶ daleth ℸ lessdot ⋖ greaterdot ⋗ multicloseleft ⋉ multicloseright ⋊
    barshort ∣ parallelshort ∥ integerdivide ∖ approxorequal ≊ archleftdown ↶ archrightdown ↷ Digamma ϝ
    planckover2pi ℏ planckover2pi1 ℏ epsiloninv ϶
    dnos d dalt d fnos f falt f galt g kalt k talt t ualt u onealt 1
"""

# The large form of a binary operator is a character of its own.
LARGE_OPERATORS: Final = _table("""
    union ⋃ intersection ⋂ unionmulti ⨄ unionsq ⨆ intersectionsq ⨅ logicaland ⋀ logicalor ⋁ circledot ⨀
    circleplus ⨁ circlemultiply ⨂ coproduct ∐
""")

_MATH_ITALIC: Final = "phi ϕ phi1 φ"
_MATH_SYMBOLS: Final = "periodcentered ⋅ openbullet ∘ diamond ♢ heart ♡"
_AMS_A: Final = """
    diamond ◊ star ★ triangleright ⊳ triangleleft ⊲ muchless ⋘ muchgreater ⋙ circleminus ⊝
"""
_AMS_B: Final = """
    gimel ℷ kappa ϰ followsorequal ⪸ precedesorequal ⪷ k 𝕜 A 𝔸 B 𝔹 C ℂ D 𝔻 E 𝔼 F 𝔽 G 𝔾 H ℍ I 𝕀 J 𝕁 K 𝕂 L 𝕃
    M 𝕄 N ℕ O 𝕆 P ℙ Q ℚ R ℝ S 𝕊 T 𝕋 U 𝕌 V 𝕍 W 𝕎 X 𝕏 Y 𝕐 Z ℤ
"""
_LATEX_SYMBOLS: Final = """
    a1 ⊲ a2 ⊴ a3 ⊳ a4 ⊵ a40 ˂ a41 ˃ a42 ˄ a43 ˅ a48 ℧ a49 ⋈ a50 □ a51 ◇ a58 ∼ a59 ⤳ a60 ⊏ a61 ⊐
"""
# These fonts name most Cyrillic letters for the Latin ones that transliterate them.
_WASHINGTON_CYRILLIC: Final = """
    Nj Њ Lj Љ Dzh Џ Ze Э Iroman І Ye Є Dj Ђ Tsoft Ћ nj њ lj љ dzh џ ze э iroman і ye є dj ђ tsoft ћ Yu Ю Zhe Ж
    Ishort Й Yo Ё Izhitsa Ѵ Fita Ѳ Zelo Ѕ Ya Я yu ю zhe ж ishort й yo ё izhitsa ѵ fita ѳ zelo ѕ ya я Yatz Ѣ
    yatz ѣ breve1 ˘ Soft Ь Hard Ъ soft ь hard ъ number №
    A А B Б C Ц D Д E Е F Ф G Г H Х I И J Ј K К L Л M М N Н O О P П Q Ч R Р S С T Т U У V В W Щ X Ш Y Ы Z З
    a а b б c ц d д e е f ф g г h х i и j ј k к l л m м n н o о p п q ч r р s с t т u у v в w щ x ш y ы z з
"""

# A sign that Unicode lacks has its nearest likeness. The Type 1 fonts misname slots 36 to 38, which hold the
# glyphs of \sswarrow, \ssearrow and \curlywedgeuparrow.
_ST_MARY: Final = """
    shortleftarrow ← shortrightarrow → shortuparrow ↑ shortdownarrow ↓ Yup ⅄ Ydown Y Yleft ⤙ Yright ⤚
    varcurlyvee ⋎ varcurlywedge ⋏ minuso ⦵ baro ⌽ sslash ⫽ bbslash ⑊ moo ± varotimes ⊗ varoast ⊛ varobar ⦶
    varodot ⊙ varoslash ⊘ varobslash ⦸ varocircle ⊚ varoplus ⊕ varominus ⊖ boxast ⧆ boxbar ◫ boxdot ⊡
    boxslash ⧄ boxbslash ⧅ boxcircle ⧇ boxbox ⧈ boxempty □ lightning ↯ merge ⩕ vartimes × fatsemi ⨟
    ssearrow ↙ curlywedgeuparrow ↘ sswarrow ⋏ nnwarrow ↖ nnearrow ↗ curlywedgedownarrow ⋏ curlyveedownarrow ⋎
    curlyveeuparrow ⋎ fatslash ⫽ fatbslash ⑊ lbag ⟅ rbag ⟆ Lbag ⟅ Rbag ⟆ varbigcirc ◯ leftrightarroweq ↔\u0332
    leftslice ⪦ rightslice ⪧ varolessthan ⧀ varogreaterthan ⧁ olessthan ⧀ ogreaterthan ⧁ varovee ∨\u20dd
    varowedge ∧\u20dd ovee ∨\u20dd owedge ∧\u20dd talloblong ⫾ interleave ⫴ obar ⌽ obslash ⦸ oblong □ inplus ⨭
    niplus ⨮ nplus ∩⁺ subsetplus ⪿ supsetplus ⫀ subsetpluseq ⪿\u0332 supsetpluseq ⫀\u0332 llbracket ⟦
    rrbracket ⟧ llparenthesis ⦇ rrparenthesis ⦈ binampersand & bindnasrepma ⅋ trianglelefteqslant ⊴
    trianglerighteqslant ⊵ ntrianglelefteqslant ⋬ ntrianglerighteqslant ⋭ llfloor ⌊⌊ rrfloor ⌋⌋ llceil ⌈⌈
    rrceil ⌉⌉ arrownot \u0338 Arrownot \u0338 Mapstochar ⤇ mapsfromchar ↤ Mapsfromchar ⤆
    leftrightarrowtriangle ⇿ leftarrowtriangle ⇽ rightarrowtriangle ⇾ bigtriangledown ▽ hugetriangledown ▽
    bigtriangleup △ hugetriangleup △ bigcurlyvee ⋎ hugecurlyvee ⋎ bigcurlywedge ⋏ hugecurlywedge ⋏ bigsqcap ⨅
    hugesqcap ⨅ bigbox □ hugebox □ bigparallel ∥ hugeparallel ∥ biginterleave ⫼ hugeinterleave ⫼ hugenplus ⋂⁺
    Hugenplus ⋂⁺ largellbracket ⟦ Largellbracket ⟦ LARGEllbracket ⟦ hugellbracket ⟦ largerrbracket ⟧
    Largerrbracket ⟧ LARGErrbracket ⟧ hugerrbracket ⟧ Hugellbrackettop ⟦ Hugellbracketex ⎢ Hugellbracketbot ⎣
    Hugerrbrackettop ⟧ Hugerrbracketex ⎥ Hugerrbracketbot ⎦
"""
_WASY: Final = """
    APLup ∆ APLdown ∇ lhd ⊲ unlhd ⊴ rhd ⊳ unrhd ⊵ recorder ⌕ phone ☎ checked ✓ pointer ➪ bell 🔔 eigthnote ♪
    halfnote 𝅗𝅥 fullnote 𝅝 twonotes ♫ LHD ◀ RHD ▶ lightning ↯ ascnode ☊ descnode ☋ invdiameter ⍉ logof ⍟
    invneg ⌐ clock 🕒 varprop ∝ varangle ∢ CIRCLE ● Circle ○ rightturn ↻ leftturn ↺ leftmoon ☾ rightmoon ☽
    leftarrowhead ˂ rightarrowhead ˃ uparrowhead ˄ downarrowhead ˅ smiley ☺ blacksmiley ☻ frownie ☹ agemO ℧
    Bowtie ⋈ Box □ Diamond ◇ XBox ☒ lozenge ⌑ kreuz ✠ hexagon ⎔ varhexagon ⬡ octagon ⯃ pentagon ⬠ AC ∿ VHF ≋
    leadsto ⤳ sqsubset ⊏ sqsupset ⊐ apprle ≲ apprge ≳ hexstar ⚹ varhexstar ∗ davidsstar ✡ pentastar ⋆
    LEFTCIRCLE ◖ RIGHTCIRCLE ◗ Leftcircle ◖ Rightcircle ◗ UParrow ▲ DOWNarrow ▼ Paragraph § zh ʒ applecmd ⌘
    inve ə openo ɔ dh ð permil ‰ conjunction ☌ opposition ☍ mercury ☿ jupiter ♃ saturn ♄ uranus ⛢ neptun ♆
    pluto ♇ aries ♈ taurus ♉ gemini ♊ cancer ♋ virgo ♍ libra ♎ scorpio ♏ sagittarius ♐ capricorn ♑
    aquarius ♒ pisces ♓ APLuparrowbox ⍐ APLdownarrowbox ⍗ APLleftarrowbox ⍇ APLrightarrowbox ⍈ APLinput ⍞
    APLbox ⎕ APLcomment ⍝ brokenvert ¦ varint ∫ iint ∬ iiint ∭ varoint ∮ oiint ∯ dispvarint ∫ dispiint ∬
    dispiiint ∭ dispvaroint ∮ dispoiint ∯ ataribox ⌺
"""
# Unicode has none of its logos, and few of its signs for laundry and for statics.
_MARVOSYM: Final = """
    MVLeftBracket ( MVRightBracket ) MVMultiplication × MVPlus + MVComma , MVMinus − MVPeriod . MVDivision /
    MVZero 0 MVOne 1 MVTwo 2 MVThree 3 MVFour 4 MVFive 5 MVSix 6 MVSeven 7 MVEight 8 MVNine 9 MVAt @
    MVRightArrow → MVArrowDown ↓ Conclusion ⇒ Equivalence ⇔ LessOrEqual ≤ LargerOrEqual ≥ Corresponds ≙
    AngleSign ∢ Divides ∣ DividesNot ∤ Congruent ≡ NotCongruent ≢ MultiplicationDot ⋅ BarOver ¯ barOver ¯
    ArrowOver \u20d7 arrowOver \u20d7 StrikingThrough \u0338 EUR € EurDig € EurHv € EurCr € EurTm € Pfund ℔
    Deleatur ₰ Florin ƒ EyesDollar $ EstimatedSign ℮ Letter ✉ EMail 📧 EmailCT 📧 Telefon ☎ Mobilefone 📱
    fax ℻ FAX ℻ Fax 📠 Stopsign 🛑 Lightning ↯ Industry 🏭 Coffeecup ☕ HollowBox ☐ CheckedBox ☑ CrossedBox ☒
    LeftScissors ✂ RightScissors ✂ CutLeft ✁ CutRight ✃ CuttingLine ┄ CutLine ┄ ClockLogo 🕒 YinYang ☯
    PointingHand ☞ WritingHand ✍ PeaceDove 🕊 Biohazard ☣ Radioactivity ☢ Info ℹ Mundus 🌍 Football ⚽
    Wheelchair ♿ Gentsroom 🚹 Ladiesroom 🚺 Neutral ⚪ Male ♂ MALE ♂ Female ♀ FEMALE ♀ Hermaphrodite ⚥
    HERMAPHRODITE ⚥ MaleMale ⚣ FemaleFemale ⚢ FemaleMale ⚤ Cross ✝ CeltCross 🕈 Ankh ☥ Heart ♡ Bouquet 💐
    Frowny ☹ Smiley ☺ CircledA Ⓐ CleaningA Ⓐ CleaningP Ⓟ CleaningF Ⓕ Bicycle 🚲 MineSign ⚒ RewindToIndex ⏮
    RewindToStart |◀ Rewind ◀ Forward ▶ ForwardToEnd ▶| ForwardToIndex ⏭ MoveUp ▲ MoveDown ▼
    Sun ☉ Moon ☽ Mercury ☿ Venus ♀ Earth ♁ Mars ♂ Jupiter ♃ Saturn ♄ Uranus ♅ Neptune ♆ Pluto ♇ Aries ♈
    Taurus ♉ Gemini ♊ Cancer ♋ Leo ♌ Virgo ♍ Libra ♎ Scorpio ♏ Sagittarius ♐ Capricorn ♑ Aquarius ♒
    Pisces ♓ ComputerMouse 🖰 Keyboard ⌨ Printer 🖶 Recycling ♻ Bat 🦇 WomanFace 👩 ManFace 👨
    Pickup ⌕ CESign CE LeftTorque ⤹ RightTorque ⤸ Valve ⧓ Shilling ß Bleech △ CleaningPP Ⓟ\u0332
    CleaningFF Ⓕ\u0332 OktoSteel ⯃ HexaSteel ⬣ SquareSteel ■ RectSteel ▮ CircSteel ● FlatSteel ▬ SquarePipe □
    RectPipe ▯ CircPipe ○ LSteel L RoundedLSteel L TSteel T RoundedTSteel T TTSteel ⌶ RoundedTTSteel ⌶
    ToTop ⤒ ToBottom ⤓
"""
# These two fonts name their glyphs for the letters that the Cork encoding has in their places.
_EUROSYM: Final = "e € grave € A = B = C ="
_ESINT: Final = """
    acute ∫ circumflex ∫ tilde ∬ dieresis ∬ hungarumlaut ∭ ring ∭ caron ⨌ breve ⨌ macron ∫⋯∫ dotaccent ∫⋯∫
    cedilla ∮ ogonek ∮ quotesinglbase ∯ guilsinglleft ∯ guilsinglright ⨖ quotedblleft ⨖ cwm ∳ perthousand ∳
    dotlessi ∲ dotlessj ∲ ff ∲ fi ∲ fl ∳ ffi ∳ ffl ⨏ space ⨏ exclam ∯ quotedbl ∯
"""

# Names that mean something else in the fonts whose own names, in lower case, start so.
_FONT_MEANINGS: Final = (
    (("cmmi", "lmmi", "lmmathitalic", "eurm", "eurb", "ccmi", "cmbrmi"), _MATH_ITALIC),
    (("cmsy", "cmbsy", "lmsy", "lmbsy", "lmmathsymbols", "cmbrsy"), _MATH_SYMBOLS),
    (("msam",), _AMS_A),
    (("msbm",), _AMS_B),
    (("lasy",), _LATEX_SYMBOLS),
    (("wncy",), _WASHINGTON_CYRILLIC),
    (("stmary",), _ST_MARY),
    (("wasy",), _WASY),
    (("marvosym",), _MARVOSYM),
    (("tex-fey", "fey"), _EUROSYM),
    (("esint",), _ESINT),
)


@cache
def usual_meanings() -> dict[str, str]:
    """What names mean in any font. PostScript output seldom asks, so the table is made on first use."""
    listed = _table(_TEXT + _GREEK + _MATHEMATICS + _PIECES + _AMS)
    return {"space": " ", "nbspace": "\xa0", **ACCENTS, **listed}


@lru_cache(maxsize=256)
def meanings_in(font: str) -> dict[str, str]:
    """The names that have a meaning of their own in a font, whose name is given in lower case."""
    return next((_table(pairs) for starts, pairs in _FONT_MEANINGS if font.startswith(starts)), {})
