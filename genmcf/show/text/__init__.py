"""Tables, sentences and reports, as text and HTML, on ``values`` and ``tables``."""

from genmcf.show.text import problems  # noqa: F401 (registers its report)
