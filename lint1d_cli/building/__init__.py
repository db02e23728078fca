"""Fit the table, within its limits and its type.

    grid        place the nodes, and find the one that a pin means
    checked_f   keep f in bounds, and say where it failed
    table       build y*, and variants of it
    limits      fit y* within the limits that the user set
    holding     find where y* spoils an interval, and hold the table near f
    storage     round a table to the type that will store it
"""
