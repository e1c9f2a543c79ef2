"""CMap files."""


def cmap_file(body, name="Trial-H", mode=0, spaces="<0000> <ffff>", ordering="Japan1"):
    return f"""%!PS-Adobe-3.0 Resource-CMap
/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo 3 dict dup begin /Registry (Adobe) def /Ordering ({ordering}) def /Supplement 6 def end def
/CMapName /{name} def /WMode {mode} def
1 begincodespacerange {spaces} endcodespacerange
{body}
endcmap CMapName currentdict /CMap defineresource pop end end
""".encode()
