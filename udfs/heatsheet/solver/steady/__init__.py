"""Steady conduction: walls, generation, fins and shape factors."""
