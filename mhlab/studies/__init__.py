"""Repeated runs and their statistics."""

from mhlab.studies.table import Table

__all__ = ["Table"]
