"""Thermal networks: `tables` reads the nodes and links, `network` makes a nodal system of them, and
`functions` asks it."""
