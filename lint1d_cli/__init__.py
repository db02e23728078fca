"""The lint1d command, which tabulates the user's own function.

It offers flags (see docs/command.rst), and no Python names.  lint1d.py hands
its arguments to main.main.  Each folder lists its own modules.

    main        run the steps below, and set the exit status
    reading     turn the user's words into options and a function f
    building    fit the table, within its limits and its type
    diagnosing  find where f fails or has lost its digits, and what to write
    judging     measure the table, and word the warnings and the notes
    writing     format it, and get it out
    errors      what any step raises, to end in one line

The command uses the public functions of lint1d.py, and these private names,
each of which holds a rule that the two must share:

    _check_sampling     a bad grid is refused before a pin is placed on it
    _boole_groups       the report measures at the points of error_stats
    _MAX_PANELS         the trial table takes no more panels than lint1d allows
    _node_rounding      a point may miss its node as a lookup may miss an end
    _float              the same values count as finite real numbers
    _may_have_overshot  the same failures of f are put down to rounding
    _in_words           an exception is worded the same way
"""

__all__: list[str] = []
