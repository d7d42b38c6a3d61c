"""Stacks of layers between two boundaries: the LAYERS_ functions.

In a slab (m = 0), a cylinder (m = 1) or a sphere (m = 2), the enthalpy H(T) of unit volume obeys

    ∂H/∂t = (1/rᵐ) ∂/∂r (rᵐ k ∂T/∂r) + q_gen

with the flux continuous between layers, and a boundary's flux at each face.

Steady states are exact: Kirchhoff's transform makes each layer linear, which leaves one root for the heat rate.
Transients are solved twice, on a rough mesh and a fine one, and both are refined until they agree.

Read in this order:

    steady_functions, transient_functions   the declarations, which check the arguments and call the rest
    model/                                  the table of layers, a whole problem, and H(T) of one layer
    steady/                                 the exact solution
    stepping/                               meshes and time steps; begin at `refinement.history`
"""
