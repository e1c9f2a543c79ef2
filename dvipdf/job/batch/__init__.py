"""Many documents at once, each shielded from the faults of the others."""
