"""Measure the table, and word the warnings and the notes.

    review    gather a table's figures and warnings, or refuse a wrong one
    measure   find any table's error in each interval
    judge     list the figures in which a table loses to the plain one
    trials    try other options, and find the fewest that leave no loss
    advice    word the warning on accuracy, and the notes
"""
