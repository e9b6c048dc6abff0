"""An option that takes free text."""

from dataclasses import dataclass
from typing import Any

from ..errors import InputError, short_repr
from ..options import Option

_MAX_TEXT = 1_000
COLUMNS = "COL[,COL...]"


@dataclass(frozen=True)
class TextOption(Option):
    """An option that takes free text. One that repeats or names columns also takes a list."""

    metavar: str = "TEXT"
    repeatable: bool = False

    @property
    def takes_columns(self) -> bool:
        """Whether the text is a list of columns with commas between them."""
        return self.metavar == COLUMNS

    def checked(self, value: Any) -> Any:
        several = (self.repeatable or self.takes_columns) and isinstance(value, list | tuple)
        texts = [text for text in (value if several else [value]) if text not in (None, "")]
        for text in texts:
            if not isinstance(text, str) or len(text) > _MAX_TEXT:
                raise InputError(
                    f"invalid_{self.name}",
                    f"{self.name} must be text of at most {_MAX_TEXT:,} characters, "
                    f"not {short_repr(text)}.",
                )
        return tuple(texts) if self.repeatable else ",".join(texts) or None
