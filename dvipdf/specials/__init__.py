"""The dialects of special."""
