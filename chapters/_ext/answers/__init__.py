"""A box and a Check button under each exercise, on the chapter's own page.

When the site is built, ``templates`` reads the exercises and ``boxes`` puts them on the
page. There ``answers.js`` keeps the answers and ticks.

In the browser, ``running`` checks an answer, ``fields`` fills a template from its
boxes, ``values`` reads one box, and ``workbook`` copies answers into a notebook. They
may import only each other, ``runner`` and genmcf.
"""
