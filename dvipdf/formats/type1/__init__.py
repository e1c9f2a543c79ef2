"""Type 1 fonts, as "Adobe Type 1 Font Format" and Adobe Technical Note 5015 describe them."""
