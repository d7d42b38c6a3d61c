"""The rules that VBA and Excel set for names."""

import re
from collections.abc import Iterator

from heatsheet.catalog.declaration import Function
from heatsheet.catalog.help import WIZARD_LIMIT, wizard_argument, wizard_description
from heatsheet.catalog.language import N_
from heatsheet.xlsx.addresses import parse_area

CATEGORY = N_("Heat transfer")

# The reserved identifiers of MS-VBAL 3.3.5.2, and statements that the editor treats alike.
_RESERVED_TEXT = """
    abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur cdate cdbl cdec
    cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar cverr date debug decimal declare dim
    do doevents double each else elseif empty end endif enum eqv erase error event exit false fix for friend function
    get global gosub goto if imp implements in input inputb int integer is lbound len lenb let like line lock long
    longlong longptr loop lset me mod name new next not nothing null on open option optional or paramarray preserve
    print private property pset public put raiseevent redim rem resume return rset scale seek select set sgn shared
    single spc static step stop string sub tab then time to true type typeof ubound unlock until variant wend while
    width with withevents write xor
"""
_RESERVED = frozenset(_RESERVED_TEXT.split())
_LONGEST_ARGUMENT_LIST = 254


def argument_names(function: Function) -> list[str]:
    """The catalog's names, with an underscore after each that VBA, which ignores case, could not take."""
    taken, names = {function.name.lower(), *_RESERVED}, []
    for argument in function.arguments:
        name = argument.name
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        names.append(name)
    return names


def faults(function: Function) -> Iterator[str]:
    """Whatever would stop Excel from taking this function."""
    name = function.name
    if not re.fullmatch("[A-Z][A-Z0-9_]*", name) or name.lower() in _RESERVED:
        yield f"{name} is no name for a VBA function"
    if parse_area(name) or re.fullmatch("(R[0-9]*)?(C[0-9]*)?", name):
        yield f"{name} looks like a cell"
    if len(",".join(argument_names(function))) > _LONGEST_ARGUMENT_LIST:
        yield f"the argument names of {name} are too long together"
    if any(
        len(text) > WIZARD_LIMIT for text in (wizard_description(function), *map(wizard_argument, function.arguments))
    ):
        yield f"a help text of {name} is longer than {WIZARD_LIMIT} characters"
