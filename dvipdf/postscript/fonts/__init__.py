"""Font dictionaries and the operators that show text (PLRM chapter 5)."""
