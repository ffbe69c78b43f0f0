"""The Sphinx extensions of the website.

``solutions`` drops the solutions from a build that is to have none.

``glue`` numbers the chapters, ``lite_site`` and ``lite_wheels`` bundle JupyterLite, and
``lite_links`` points each page to it. ``kernel_notice.js`` speaks there if Python does
not start. ``equations`` lays out and links the equations, ``downloads`` fills the
download menu, and ``reading`` adds the pages' scripts. ``glossary`` links first uses,
makes the index and guides the search.
"""
