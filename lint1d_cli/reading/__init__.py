"""Turn the user's words into options and a function f.

The other steps need only options.parse and loader.load.

    options            read the command line
    loader             tell a formula from a Python name, and load either
    importer           run the user's file or module as Python would
    formula            compile a formula, if it is only arithmetic
    formula_errors     say why a formula cannot be read
    formula_warnings   warn of one that may have been meant otherwise
    pasted             deal with the characters that come with pasted text
"""
