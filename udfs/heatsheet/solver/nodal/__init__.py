"""Heat balances of many nodes. A network is such a system, and so is a cross-section once it is meshed.

    dH(u)/dt = source + Σ links G·(φ(T_other) − φ(T)) + Σ boundaries area·inflow(T, t)

φ is T for a resistance, σT⁴ for radiation, and Kirchhoff's transform where k varies. The state u is T, except at
a node that melts. A node with no capacity has H = 0, and is always in balance.

    system      that equation and its Jacobian
    settling    the steady state, by Newton's method
    implicit    one step in time
    history     the transient, whose steps are chosen by `timesteps`
"""
