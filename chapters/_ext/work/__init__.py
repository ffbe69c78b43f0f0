"""The page *Your work*: progress, one file of everything, and answers to hand in.

When the site is built, ``contents`` tells the page what the book holds. There
``work.js`` sets out the parts: ``progress.js``, ``file.js`` with the format and its
merging, ``sheet.js`` for printing, and ``versions.js`` for all else that is stored.
"""
