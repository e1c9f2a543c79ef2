"""Font dictionaries and the operators that show text."""
