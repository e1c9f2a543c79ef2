"""The "did you mean" that ends a message about an unknown name."""

from collections.abc import Iterable


def suggest(word: str, choices: Iterable[str]) -> str:
    """Return "; did you mean NAME?" if `word` looks like a slip for one of the choices, or else ""."""
    import difflib

    for choice in difflib.get_close_matches(word[:60], list(choices), 5, 0.5):
        typed, meant = word[:60].lstrip("-"), choice.lstrip("-")
        # A slip is an abbreviation, letters in the wrong order, or a few wrong, missing or extra letters.
        allowed = 0 if len(typed) < 3 else 1 if len(typed) < 8 else 2
        matcher = difflib.SequenceMatcher(None, typed, meant)
        wrong = max(len(typed), len(meant)) - sum(block.size for block in matcher.get_matching_blocks())
        if wrong <= allowed or sorted(typed) == sorted(meant) or (allowed and meant.startswith(typed)):
            return f"; did you mean {choice}?"
    return ""
