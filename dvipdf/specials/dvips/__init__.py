"""The specials of dvips that carry PostScript.

For PDF output `DvipsDialect` runs their code in our interpreter. For PostScript output `PassThroughDialect`
copies it for the printer to run. Both follow the dvips manual's chapter "Interaction with PostScript".
"""
