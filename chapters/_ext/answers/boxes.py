"""The Sphinx extension that puts a box under each exercise, and counts the ticks."""

import json
from html import escape
from pathlib import Path

from docutils import nodes
from notebooks.myst_source import chapter_paths
from runner import files
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from answers.fields import box_key, box_names
from answers.templates import Exercise, Field, book, exercises

AS_TYPED = (
    'autocomplete="off" autocapitalize="off" autocorrect="off" spellcheck="false"'
)
YES_OR_NO = (
    '<option value="">Choose…</option>'
    '<option value="True">Yes</option><option value="False">No</option>'
)

# It is hidden until the script runs, so that without scripts the template shows.
BOX = """\
<form class="answer run-controls" data-exercise="{number}" \
aria-label="Answer to Exercise {number}" hidden>{inputs}
<div class="answer-buttons">
<button class="answer-check run-main">Check</button>
<button type="button" class="answer-stop" hidden>Stop</button>{reset}
<button type="button" class="answer-back" hidden>Back to my correct answer</button>
<span class="answer-tick" hidden>✓ Done</span>
</div>
<pre class="answer-printed" role="group" aria-label="What your code printed" \
tabindex="0" hidden></pre>
<div class="answer-result run-message" role="status"></div>
</form>"""

EDITOR = """\
<div class="answer-editor highlight"><pre></pre>
<textarea name="code" aria-describedby="keys-{number}" \
aria-label="Your code for Exercise {number}">{template}</textarea></div>
<p class="answer-hint" id="keys-{number}">You can use <code>print</code>, the \
chapter's data and main functions as the book has them, and your functions from \
earlier exercises. \
<span class="run-keys">Tab indents; to leave the editor, press Esc and then Tab. \
Shift+Enter checks.</span></p>"""

PROGRESS = """\
<div class="answer-progress run-controls" hidden><p class="answer-count"></p>
<ul>{links}</ul><p class="answer-hint">The first Check fetches Python, which takes a \
moment. <span class="answer-storage">Your answers stay in this browser. From \
<a href="your-work.html">Your work</a> you can save them to a file, print them, or \
copy them into the workbook, which is kept apart from this page.</span></p></div>"""


def box(exercise: Exercise) -> str:
    number, template, fields = exercise
    if fields:
        inputs, reset = "".join(map(_field, fields)), ""
    else:
        code = escape(template)
        inputs = EDITOR.format(number=number, template=code)
        reset = '<button type="button" class="answer-reset">Reset</button>'
    return BOX.format(number=number, inputs=inputs, reset=reset)


def _field(field: Field) -> str:
    def entry(name: str) -> str:
        key = escape(box_key(field.name, name))
        return f'<input name="{key}" {AS_TYPED} maxlength="300" enterkeyhint="go">'

    title = f"<b>{escape(field.label)}</b>"
    if field.hint == "True or False":
        choice = f'<select name="{field.name}" autocomplete="off">{YES_OR_NO}</select>'
        return f'<label class="answer-field"><span>{title}</span>{choice}</label>'
    if field.hint:
        title += f' <span class="answer-hint">{escape(field.hint)}</span>'
    if isinstance(field.shape, str):
        single = entry(field.name)
        return f'<label class="answer-field"><span>{title}</span>{single}</label>'
    row = "".join(
        f"<label><span>{escape(name)}</span>{entry(name)}</label>"
        for name in box_names(field.shape)
    )
    return (
        f'<fieldset class="answer-field"><legend>{title}</legend>'
        f'<div class="answer-row">{row}</div></fieldset>'
    )


def _is_chapter(app: Sphinx, docname: str) -> bool:
    path = Path(app.env.doc2path(docname))
    return app.builder.name == "html" and path in chapter_paths(path.parent)


def add_boxes(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if not _is_chapter(app, docname):
        return
    blocks = {b.astext().strip(): b for b in doctree.findall(nodes.literal_block)}
    links, frames = "", []
    for exercise in exercises(Path(app.env.doc2path(docname))):
        number = exercise.number
        if (block := blocks.get(exercise.template.strip())) is None:
            raise ExtensionError(f"{docname}: Exercise {number} shows no template")
        block["classes"].append("answer-template")
        block.parent.insert(block.parent.index(block) + 1, _html(box(exercise)))
        frame = block.parent
        while "exercise" not in frame["classes"]:
            frame = frame.parent
        frames.append(frame)
        link = f'<a href="#{frame["ids"][0]}" data-exercise="{number}">{number}</a>'
        links += f"<li>{link}</li>"
    for first in frames[:1]:
        progress = _html(PROGRESS.format(links=links))
        first.parent.insert(first.parent.index(first), progress)


def _html(text: str) -> nodes.raw:
    return nodes.raw("", text, format="html")


def write_exercises(app: Sphinx) -> None:
    """Write what the worker asks for at the first Check."""
    if app.builder.name == "html":
        modules = files.modules("answers", "fields running values workbook")
        text = json.dumps(
            {"modules": modules, "book": book(Path(app.srcdir, "chapters"))}
        )
        (files.folder(app) / "exercises.json").write_text(text, "utf-8")


def setup(app: Sphinx) -> dict[str, bool]:
    app.setup_extension("cells.markup")  # which links the script
    app.connect("builder-inited", write_exercises)
    app.connect("doctree-resolved", add_boxes)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
