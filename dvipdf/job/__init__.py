"""One conversion: its settings, its pages and the wiring of the parts."""
