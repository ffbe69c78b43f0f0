"""An nbgrader assignment, made from chosen exercises.

``exercises`` reads them from the workbooks and from an instructor's own notebook,
``assignment`` lays them out with their hidden tests, and ``course`` hands the result to
nbgrader. ``__main__`` is the command. What runs when a notebook is marked is in
``genmcf.classroom.homework``.
"""
