"""The lecture's slides, in one file that needs no network.

``chapters/lecture.toml`` lists the slides. ``parts`` cuts what they name out of the
built pages, and ``deck`` puts those in ``slides.html`` with reveal.js and MathJax.
There ``slides.js`` enlarges each to fill its slide.
"""
