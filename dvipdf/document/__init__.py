"""What a document holds beside its ink. Dialects fill it in, and filters and writers read it."""
