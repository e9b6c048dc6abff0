"""Choices of columns that cannot go together, or that give too many values."""

from monotrend import limits
from monotrend.errors import InputError

from ..file_options import FileOptions
from ..table.sizes import too_many_values
from .column_choice import ColumnChoice


def check_choice(choice: ColumnChoice) -> None:
    table, options = choice.table, choice.options
    used = [*choice.values, *choice.time, *choice.by, *choice.beside_values]
    for at in range(len(table.names)):
        if used.count(at) > 1:
            raise InputError(
                "conflicting_options",
                f"Column {table.listed([at])} is named in two options. Give different columns to "
                "--value, --time, --by, --flag, --limit and --covariate.",
            )
    has_several = len(choice.values) > 1 and not options.wide
    for option, column in (("flag", choice.flag), ("limit", choice.limit)):
        if has_several and column is not None:
            raise InputError(
                f"invalid_{option}",
                f"--{option} goes with the non-detects of one column, and --value names several. "
                "Test them one at a time, or write non-detects in their cells, as <0.5.",
                {"value": table.reference(choice.values[0])},
            )
    for option, column in (("limit", choice.limit), ("covariate", choice.covariate)):
        if options.wide and column is not None:
            raise InputError(
                "conflicting_options",
                f"A row of months has no one {option}. Leave out --{option} or --wide.",
                {option: None},
            )
    if options.repeats and not choice.time:
        raise InputError(
            "invalid_repeats",
            "--repeats needs times. Name their column with --time, or leave it out.",
            {"repeats": None},
        )
    count = len(table.rows) * len(choice.values)
    if count > limits.MAX_BATCH_VALUES:
        raise too_many_values()
    is_split = choice.by or has_several or options.repeats
    if count > limits.MAX_VALUES and not (is_split or _shortens(options)):
        raise InputError(
            "too_many_values",
            f"The file has {count:,} values, and a series may have {limits.MAX_VALUES:,}. "
            "Shorten it with --aggregate, or give --by if it holds several series.",
        )


def _shortens(options: FileOptions) -> bool:
    return bool(options.aggregate or options.start or options.end or options.months or options.each)
