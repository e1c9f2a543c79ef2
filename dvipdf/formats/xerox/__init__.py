"""The font formats of the Alto and its printers. Section numbers are those of Xerox PARC's memo
"Font Representations and Formats" (Sproull, Swinehart and Ramshaw, 1980)."""
