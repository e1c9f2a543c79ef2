"""The interpreter of PDF content streams (ISO 32000-1, clauses 8 and 9), and the readers of PDF fonts.

`content.ContentInterpreter` runs content that arrives in pieces. `resource_cache.ResourceCache.interpret`
runs a whole form, such as an included page. Both paint through the same Painter as everything else.
"""
