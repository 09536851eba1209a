"""The figures of the lessons, a module per lesson."""
