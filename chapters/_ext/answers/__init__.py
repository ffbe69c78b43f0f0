"""A box and a Check button under each exercise, on the chapter's own page.

When the site is built, ``templates`` reads the exercises and ``boxes`` puts them on the
page.

On the page, ``answers.js`` keeps the answers and ticks, and ``editor.js`` indents. At
the first Check, ``worker.js`` starts Pyodide and calls ``running``, which reads typed
``values`` and runs only the setup that an answer ``needs``. Those three modules run in
the browser, so they may import only each other and genmcf.
"""
