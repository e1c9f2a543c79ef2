"""The filters that mend a document for PDF/A, PDF/UA or PDF/X. The writer checks what they pass on."""
