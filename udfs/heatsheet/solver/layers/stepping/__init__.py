"""Transients.

refinement      answers from a pair of runs, refined until they agree; `arrival` does so for a time to reach T
grading, mesh   where the elements lie, and their matrices
run             keeps the steps, which `timesteps` chooses; `watching` looks for limits that they pass
modes           a step for constant properties, exact in time
implicit        a step for properties that vary; `melting` adds latent heat
sampling        reads a run at any time and place
"""
