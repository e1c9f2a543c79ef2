"""Japanese, Chinese and Korean fonts, and other fonts that a map line reaches through a CMap."""
