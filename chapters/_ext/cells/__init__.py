"""Every code cell, editable and with a Run button, on the chapter's own page.

When the site is built, ``markup`` marks the cells. On the page, ``cells.js`` equips
them and knows which are out of date, ``cell.js`` runs one, and ``outputs.js`` shows
what comes back.

In the browser, ``page`` finds what each cell needs, ``running`` runs that, and
``outputs`` turns values into outputs. They may import only each other and ``runner``.
"""
