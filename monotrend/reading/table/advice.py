"""Options as a message suggests them, so that they can be pasted into a command as printed."""

import re
import shlex

from monotrend.errors import Cure


def as_flags(cure: Cure) -> str:
    """Such as `--wide --by "Country Name"`. An option that is to be left out is not shown."""
    flags = []
    for name, given in cure.items():
        flag = "--" + name.replace("_", "-")
        for value in given if isinstance(given, list) else [given]:
            if value is True:
                flags.append(flag)
            elif value is not None and value is not False:
                text = str(value)
                flags.append(f"{flag}{'=' if text.startswith('-') else ' '}{_quoted(text)}")
    return " ".join(flags)


def _quoted(text: str) -> str:
    if re.fullmatch(r"[\w.,:=/+-]*[\w=]", text):
        return text
    # Double quotes work on Windows too, but a POSIX shell expands these characters inside them.
    return shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'
