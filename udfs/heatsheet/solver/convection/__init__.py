"""Correlations for forced and free convection."""
