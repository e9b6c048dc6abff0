"""The ways a measured value is written, each recognised by its shape."""

import re
from functools import lru_cache
from typing import NamedTuple

_CELL = re.compile(
    r"""(?P<before> (?:nd\ ?)?(?:<=?|≤) | >=? | ≥ | [~*$€£] | e )? \ *
        (?P<sign> [-+] )? (?:\ ?[$€£]|\ )?
        (?P<body> [.,]?0 (?:[0.,]|['\ ](?=000))* )
        (?: [ed] (?P<exponent> [-+]?0{1,4} ) )? \ *
        (?P<after> [*\#†‡!?%‰°$€£]{1,3} | \(?[a-z]{1,2}\)? | \[[a-z]{1,2}\]
                 | (?<=\ )[a-zµμ°][a-zµμ°/²³]{1,9} | °[cf] )?""",
    re.VERBOSE | re.IGNORECASE,
)
_MULTIPLIERS = {"k", "K", "M", "B", "bn", "mn", "million", "billion", "thousand", "Mio"}
_NOT_FOUND = (
    r"n\.?d\.?|n\.? ?n\.?|b\.?d\.?l\.?|bql|blq|bld|brl|bmdl|b?lo[dq]|non.?detect(?:ed)?"
    r"|not.?detected|undetected|nicht nach(?:weisbar|gewiesen)"
)
_BELOW_LIMIT = re.compile(
    rf"\*?(?:{_NOT_FOUND}|[<≤].*|not detected .*|(?:present )?below .*|less than .*)", re.IGNORECASE
)
# Ways to give a non-detect's limit, such as ND (<0.5), (<0.5), <(0.5), 0.5 (U) and 0.5 BDL.
_LIMIT = r"(?P<limit>[.,]?0[^()\[\]<]*?)"
_LIMIT_FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"(?:{_NOT_FOUND}|lt|less than) *[@:]? *<? *{_LIMIT}",
        rf"(?:(?:{_NOT_FOUND}|<) *[(\[] *<?|[(\[] *<) *{_LIMIT} *[)\]]",
        rf"<? *{_LIMIT} *(?:[(\[](?:{_NOT_FOUND}|uj?)[)\]]|(?<![a-z])(?:{_NOT_FOUND}))",
    )
]


class NumberForm(NamedTuple):
    negative: bool
    body: tuple[int, int]  # spans of the shape
    exponent: tuple[int, int] | None
    places: dict[str, int]  # the digits after the mark, for each decimal mark that could be meant
    censored: str  # "<" for a non-detect, ">" for a value above a ceiling, or ""
    flag: str


@lru_cache(maxsize=4096)
def number_form(shape: str) -> NumberForm | None:
    match = _CELL.fullmatch(_limit_alone(shape))
    if match is None:
        return None
    places = {
        name: count
        for name, mark, other in (("point", ".", ","), ("comma", ",", "."))
        if (count := _places(match["body"], mark, "" if match["exponent"] else other)) is not None
    }
    before, after = match["before"] or "", match["after"] or ""
    if not places or after in _MULTIPLIERS:
        return None
    below = "<" in before or "≤" in before or match.string != shape
    if after.upper() in ("U", "UJ"):
        below, after = True, ""
    censored = "<" if below else ">" if before[:1] in (">", "≥") else ""
    return NumberForm(
        negative=match["sign"] == "-",
        body=match.span("body"),
        exponent=match.span("exponent") if match["exponent"] else None,
        places=places,
        censored=censored,
        flag=after if censored else before + after,
    )


def _limit_alone(shape: str) -> str:
    """A non-detect without the words around its limit, which keeps its place."""
    for form in _LIMIT_FORMS:
        if match := form.fullmatch(shape):
            return " " * match.start("limit") + match["limit"]
    return shape


def _places(body: str, mark: str, grouping: str) -> int | None:
    whole, _, fraction = body.partition(mark)
    # Thousands, or lakhs as in 12,34,567.
    grouped = rf"0{{1,3}}([{grouping}' ])(?:000\1)*000|00?,(?:00,)+000"
    if fraction.strip("0") or (whole.strip("0") and not re.fullmatch(grouped, whole)):
        return None
    return len(fraction)


def says_below_limit(word: str) -> bool:
    """Whether a cell without a number, such as ND or <LOD, stands for a non-detect."""
    return _BELOW_LIMIT.fullmatch(word) is not None
