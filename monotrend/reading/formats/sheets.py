"""Asking which of several tables is meant: a workbook's sheets, or the files in a zip."""

from monotrend.errors import Cure, InputError, short_repr

from ..table.table import MOST_CURES, listed


def which_sheet(names: list[str]) -> InputError:
    return InputError(
        "ambiguous_sheet",
        f"The file holds several tables: {listed(names)}. Choose one with --sheet, by its name or "
        "its number.",
        *_cures(names),
    )


def find_sheet(wanted: str, names: list[str]) -> str:
    """By name, in any case and also as a message shortens it, or by number from 1."""
    key = wanted.strip().casefold()
    found = [name for name in names if key in (name.casefold(), short_repr(name)[1:-1].casefold())]
    found += [name for number, name in enumerate(names, 1) if str(number) == key]
    if not found:
        raise no_such_sheet(wanted, names)
    return found[0]


def no_such_sheet(wanted: str | None, names: list[str]) -> InputError:
    cause = f"There is no sheet {short_repr(wanted)}." if wanted else "No sheet is visible."
    return InputError(
        "invalid_sheet", f"{cause} Give --sheet one of {listed(names)}.", *_cures(names)
    )


def _cures(names: list[str]) -> list[Cure]:
    return [{"sheet": name} for name in names[:MOST_CURES]]
