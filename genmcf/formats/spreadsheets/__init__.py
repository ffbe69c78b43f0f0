"""A problem or a plan as tables, in a ``workbook`` or a ``csv_folder``.

Each gives a ``sheet`` for every table, from which ``parsing/`` builds the problem.
``saving`` goes the other way, and ``plan_tables`` is the exported plan.
"""
