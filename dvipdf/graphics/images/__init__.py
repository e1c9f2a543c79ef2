"""The one place where an image becomes pixels, and pixels become an image."""
