"""CID-keyed fonts: their CMaps, their character collections, and those that are not embedded."""
