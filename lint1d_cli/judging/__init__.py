"""Measure the table, and word the warnings.

    review       gather a table's figures, and warn of its type and shape
    measure      find any table's error in each interval
    judge        list a table's faults
    candidates   try other options, and choose among the tables that pass
    advice       word the one warning on accuracy
"""
