"""PostScript's graphics state, and the operators that change it and paint (PLRM chapter 4)."""
