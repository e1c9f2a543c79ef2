"""The names of dvipdf.document.data, for the modules that have yet to import them from there."""

from dvipdf.document.data import Bookmark, DocumentData, Encryption, FileRequest, Sheet

__all__ = ["Bookmark", "DocumentData", "Encryption", "FileRequest", "Sheet"]
