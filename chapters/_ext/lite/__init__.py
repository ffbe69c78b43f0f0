"""The chapters and workbooks as notebooks in the browser, by JupyterLite.

``site`` and ``wheels`` build it, and ``links`` points each chapter's page to it.

The scripts do what its settings cannot. ``copies.js`` lets a corrected notebook through
and keeps the reader's, in the storage that ``drive.js`` opens. ``notebook.js`` looks
after the open notebook, and ``starting.js`` speaks if Python does not start. Each shows
a ``notice.js``.
"""
