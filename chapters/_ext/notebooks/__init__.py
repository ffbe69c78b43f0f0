"""The notebooks that readers get, derived from the chapters.

``myst_source`` reads a chapter, ``label_names`` and ``plain_markdown`` rewrite its
text, and ``derived`` makes the plain copy and the workbook. Both open with the text
of ``first_cell``. ``reader_folder`` writes them out with the data files, and
``__main__`` opens that folder in JupyterLab, with the settings in ``jupyter/``.
``edition`` says whether the solutions are kept.
"""
