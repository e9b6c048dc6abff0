"""The months' names in English, German, French, Spanish, Portuguese, Italian and Dutch."""

import unicodedata
from functools import lru_cache

_NAMES = (
    "january januar janner janvier enero janeiro gennaio januari",
    "february februar fevrier febrero fevereiro febbraio februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "august aout agosto augustus",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dezembro dicembre",
)


def folded(text: str) -> str:
    """Lower case without accents, so that names compare as people compare them."""
    if text.isascii():
        return " ".join(text.lower().split())
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


@lru_cache(maxsize=1024)
def month_number(word: str) -> int | None:
    """The month, from 1, that a name or its first three or four letters stand for."""
    word = folded(word).removesuffix(".")
    months = [
        number
        for number, names in enumerate(_NAMES, 1)
        if any(word in (name, name[:3], name[:4]) for name in names.split())
    ]
    return months[0] if len(months) == 1 else None
