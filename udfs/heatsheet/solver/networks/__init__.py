"""Thermal networks: nodes joined by resistances, radiation and streams. `nodal` has their equation and solves it.

functions   the NETWORK_ functions
tables      the nodes and the links, checked
network     the nodal system that they make, with its solutions
"""
