"""The lint1d command, which tabulates the user's own function.

It offers flags (see docs/command.rst), and no Python names.  lint1d.py hands
its arguments to main.main.  Each module has one job:

    main         run the steps below, and set the exit status
    options      read the command line
    pasted       deal with the characters that come with pasted text
    grid         place the nodes, and find the one that a pin means
    loader       tell a formula from a Python name, and word a failure to load
    importer     run the user's file or module as Python would
    formula      compile a formula, if it is only arithmetic
    mistakes     say what is wrong with a formula
    misreadings  warn of a formula that may have been meant otherwise
    failures     define the errors that get one line, and say where f failed
    tables       build y*, and variants of it
    limits       fit y* within the limits that the user set
    storage      round a table to the type that will store it
    review       gather a table's figures and warnings, from the next five
    measure      find any table's error in each interval
    judge        list a table's faults
    candidates   try other options, and choose among the tables that pass
    advice       word the one warning on accuracy
    remarks      word those on a table's type and shape
    formats      write the report, CSV or C
    output       write to the file that -o names
    console      handle all that goes to stdout and stderr

Take care before importing another standard module here.  A user's file of
that name, beside lint1d.py, would then stop a command that used to run.

The command uses the public functions of lint1d.py, and these private names,
each of which holds a rule that the two must share:

    _check_sampling     a bad grid is refused before a pin is placed on it
    _boole_groups       the report measures at the points of error_stats
    _MAX_PANELS         the trial table takes no more panels than lint1d allows
    _node_rounding      a pin may miss its node as a lookup may miss an end
    _float              the same values count as finite real numbers
    _may_have_overshot  the same failures of f are put down to rounding
    _in_words           an exception is worded the same way
"""

__all__: list[str] = []
