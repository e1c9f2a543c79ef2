"""The specials of dvipdfmx and XeTeX: `pdf:`, `x:` and `dvipdfmx:`."""
