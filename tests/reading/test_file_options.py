from dataclasses import fields
from typing import Literal, get_args, get_origin, get_type_hints

import pytest

from monotrend.reading import FILE_OPTIONS, FileOptionArguments
from monotrend.reading.file_options import FileOptions


def test_the_typed_arguments_and_the_checked_options_are_those_declared():
    assert set(get_type_hints(FileOptionArguments)) == set(FILE_OPTIONS)
    assert {field.name for field in fields(FileOptions)} == set(FILE_OPTIONS)
    assert not FileOptionArguments.__required_keys__


@pytest.mark.parametrize("name", FILE_OPTIONS)
def test_an_argument_is_typed_as_it_is_declared(name):
    option, hint = FILE_OPTIONS[name], get_type_hints(FileOptionArguments)[name]
    allowed = get_args(hint) or (hint,)
    literals = [get_args(part) for part in allowed if get_origin(part) is Literal]
    assert literals == [option.choices] if option.choices else option.kind in allowed
    assert (type(None) in allowed) == (option.default is None)
    takes_list = getattr(option, "repeatable", False) or getattr(option, "takes_columns", False)
    assert not takes_list or any("Sequence" in str(part) for part in allowed)
