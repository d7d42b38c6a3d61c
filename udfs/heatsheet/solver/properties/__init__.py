"""Properties of fluids and solids, and the answers that are built on them."""
