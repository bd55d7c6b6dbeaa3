"""A trellis as one piece of HTML that needs nothing from outside."""

import base64
import json
from dataclasses import asdict
from html import escape
from importlib.resources import files
from string import Template

from seqlab.trellis.cells import Trellis
from seqlab.trellis.drawing import draw_trellis
from seqlab.trellis.narration import conclusion, explain, headline, narrate_way_back


def trellis_text(trellis: Trellis) -> str:
    """The finding, and what is wrong with the first faulty cell."""
    fault = trellis.first_fault
    return headline(trellis) + (f" {conclusion(trellis, fault)}" if fault else "")


def trellis_html(trellis: Trellis) -> str:
    """A still picture, which a script turns into the stepper where scripts may run.

    Sanitisers drop inline SVG but keep an image, so the drawing travels as one.
    """
    fault = trellis.first_fault
    steps = {
        "finding": trellis_text(trellis),
        "columns": [[asdict(explain(trellis, c)) for c in column] for column in trellis.columns],
        "wayBack": [asdict(panel) for panel in narrate_way_back(trellis)],
        "fault": fault and fault.key,
        "leftwards": trellis.recurrence.leftwards,
    }
    drawing = draw_trellis(trellis, _resource("drawing.css"))
    return Template(_resource("page.html")).substitute(
        steps=escape(json.dumps(steps, separators=(",", ":")), quote=False).replace("'", "&#39;"),
        finding=escape(trellis_text(trellis)),
        words=escape(" ".join(trellis.words)),
        drawing=base64.b64encode(drawing.encode()).decode(),
        # As a string for the script: a sanitiser would leave the text of the controls on show.
        controls=json.dumps(_resource("stepper.html")).replace("</", "<\\/"),
        script=_resource("stepper.js"),
    )


def _resource(name: str) -> str:
    return files("seqlab.trellis").joinpath(name).read_text(encoding="utf-8")
