"""How a function is declared: its arguments, their limits, its refusals and its help."""
