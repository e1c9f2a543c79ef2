"""Makes pictures smaller, wherever they are painted."""
