"""Settings: their types, the files that give them, and the order in which those count."""
