"""Stacks of layers between two boundaries, steady and transient."""
