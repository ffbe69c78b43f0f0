"""The PDF: a Sphinx ``builder`` makes one ``page``, and ``chromium`` prints it.

``back_matter`` moves the hints and solutions.
"""
