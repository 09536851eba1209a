"""Controls wired to plots."""
