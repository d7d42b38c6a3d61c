"""Transients.

refinement      temperatures and heats from a pair of runs, refined until they agree
arrival         the same for the time to reach a temperature, which `crossings` finds in each run
solution        the pairs of runs for each window of times; `fronts` finds where they need small cells
grading, mesh   where the elements lie, and their matrices
run             keeps the steps, which `timesteps` chooses; `watching` looks for limits that they pass
modes           a step for constant properties, exact in time
implicit        a step for properties that vary, with the equations in `balance`; `melting` follows fronts
sampling        reads a run at any time and place, and compares two
auditing        what the working says of a solution
"""
