"""Where files are, and the cache of what was read from them."""
