"""Conduction in two dimensions, in a section that the user draws in cells.

    ρ·cp·∂T/∂t = ∇·(k∇T) + q_gen, planar or about an axis

The drawing is only the geometry. Its like rows and columns are merged, and the rest are cut into spectral elements
that shrink toward every line at which something changes. On Lobatto's nodes the mass is diagonal, so a mesh is a
nodal system, like a network. Meshes get finer until two in a row agree on what is asked.

    functions   the SECTION_ functions
    drawing     the drawing, its legend and its sizes, checked
    grid        rectangular cells, and where to cut them into elements
    mesh        the elements, and the nodal system on them
    ladder      ever finer meshes, each with its solution
    section     answers, from as far up the ladder as they need
"""
