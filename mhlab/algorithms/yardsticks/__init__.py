"""Standard algorithms that the papers compare with."""
