"""Boiling and condensation."""
