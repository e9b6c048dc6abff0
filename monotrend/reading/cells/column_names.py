"""What a column's name says about its part in the table."""

import re
from functools import lru_cache

from .month_names import folded

# The month that each kind of water year starts in.
_WATER_YEARS = {
    10: "wy wyear wyr wateryear wateryr hydyear hydroyear hydrologicyear hydrologicalyear",
    11: "abflussjahr wasserjahr wasserwirtschaftsjahr hydrologischesjahr hydjahr",
}
# Names that are nothing but a part of a date.
_PARTS = {
    "year": "year years yr yyyy yy jahr annee an ano anno jaar yearnu "
    + " ".join(_WATER_YEARS.values()),
    "month": "month months mnth mth mon mo mm mn monat mois mes mese maand monthnu",
    "quarter": "quarter qtr quartal trimestre",
    "day": "day days dd dy da tag jour dia giorno dag daynu dowy dayofwateryear",
    "day of year": "doy dayofyear yday jday julianday",
    "hour": "hour hours hr hh stunde heure hora",
    "minute": "minute minutes mi",
    "second": "second seconds ss",
    "time": "t ds period step week",
    "counter": "rownames rowname row rownumber rowid index idx id no nr unnamed obs objectid fid",
}
_PART_OF = {name: part for part, names in _PARTS.items() for name in names.split()}
# Words that give their meaning to any name they are in, as in SampleDate or site_no.
_WORDS = {
    "date": "date dates datetime dt datum fecha sampledate yyyymmdd yyyymm yearmonth",
    "time": "time times timestamp epoch unix unixtime zeit zeitstempel",
    "year": "year yr jahr",
    "unit": "unit units uom einheit",
    "flag": "flag flags cd code qualifier quality qc censored nondetect remark status",
    "series": "site station well location gauge gage sensor series parameter constituent analyte "
    "variable country region id stn characteristic determinand pollutant",
    "position": "lat latitude lon longitude easting northing",
}
_VALUE_NAMES = {"value", "values", "result", "obsvalue", "resultva", "wert"}
_VALUE_NAMES |= {"resultmeasure", "resultmeasurevalue", "resultvalue"}
_AFTER_THE_NOUN = ("no", "name", "number", "identifier", "utc", "local", "ms", "s")
_LIMIT = (
    r"(detect(ion)?|report(ing)?|quanti\w+|censoring)(limit|level)(measure|value)*[a-c]?$"
    r"|^(limit|[mr]?dl|m?rl|lo[dqr]|pql|nachweisgrenze|bestimmungsgrenze)$"
)
# Words in the name of a column of units that do not say whose units they are.
_OF_ANY_UNIT = {"unit", "units", "uom", "einheit", "code", "cd", "name", "of", "measure"}
_OF_ANY_UNIT |= {"measurement", "result", "value", "reported", "parameter"}
_UNIT = re.compile(
    r"\S*[/°%‰²³]\S*|deg ?[cfk]|[kcm]?m|ft|in|cfs|cms|pp[mbt]|[hk]pa|[km]?g|ntu", re.IGNORECASE
)


def _words(name: str) -> list[str]:
    bare = re.sub(r"[(\[].*", "", name) or name  # without its unit
    return re.findall(r"[a-z]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare)))


@lru_cache(maxsize=1024)
def role_of(name: str) -> str | None:
    """A key of one of the tables above, or "value"; None for a name that says nothing."""
    words = _words(name)
    joined = "".join(words)
    if joined in _VALUE_NAMES:
        return "value"
    if joined in _PART_OF and (joined == "unnamed" or not re.search(r"\d", name)):
        return _PART_OF[joined]
    # The last word is the noun: "sample date" is a date, and "well depth" is no well.
    while len(words) > 1 and words[-1] in _AFTER_THE_NOUN:
        words.pop()
    if re.search(r"units?(code|cd)$|measureunit[a-c]?$|^unitofmeasure", joined):
        return "unit"
    if re.search(_LIMIT, joined):
        return "limit"
    if "per" in words or re.search(r"/ ?(yr|year)", name, re.IGNORECASE):
        return None
    for role, known in _WORDS.items():
        if set(words[-1:] + words[:1] * (role == "date")) & set(known.split()):
            return role
    return None


def is_unit(text: str) -> bool:
    return _UNIT.fullmatch(text) is not None


def unit_in(name: str) -> str | None:
    """The unit in a name such as "flow (m3/s)"."""
    found = re.search(r"[(\[] *([^()\[\]]+?) *[)\]]$", name)
    return found[1] if found and is_unit(found[1]) else None


def claim_on_units(name: str, units_name: str) -> int:
    """How many words say that a column of units is this column's; -1 if it is another's."""
    own = set(_words(units_name)) - _OF_ANY_UNIT
    return len(own) if own <= set(_words(name)) else -1


def water_year_start(name: str) -> int | None:
    """The month in which the years start, if the name says that they are water years."""
    words = _words(name)
    endings = {"".join(words[at:]) for at in range(len(words))}
    return next((m for m, names in _WATER_YEARS.items() if endings & set(names.split())), None)


def names_time(name: str) -> bool:
    return role_of(name) in (_PARTS.keys() | {"date"}) - {"counter"}
