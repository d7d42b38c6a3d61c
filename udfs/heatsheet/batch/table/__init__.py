"""Applies one function to every row of a CSV, TSV or xlsx table."""
