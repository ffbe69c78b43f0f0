"""Python on the page, for both the ``cells`` and the ``answers``.

``editor.js`` takes the code, and ``python.js`` hands it to ``worker.js``, which starts
Pyodide at the first Run or Check. There ``source`` parses it, ``effects`` finds what
each statement may read and change (with ``objects``, ``calls`` and the rules in
``libraries``), and ``needs`` picks the statements to run. ``execution`` runs them.
These run in the browser, so they may import only each other.

``store.js`` keeps what the reader types. When the site is built, ``files`` joins the
scripts, and writes out those modules.
"""
