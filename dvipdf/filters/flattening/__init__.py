"""Flattening: transparency becomes opaque pixels, and layers are fixed as they are first shown."""
