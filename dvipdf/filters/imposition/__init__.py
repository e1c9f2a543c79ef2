"""Imposition: placing pages on sheets, alone, in a grid, or in the order for folding."""
