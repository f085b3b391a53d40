"""The words of an SQL condition, and the comparisons that they form."""

import re

NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
TOKEN = re.compile(
    rf"""'(?:[^']|'')*'|"(?:[^"]|"")*"|`[^`]*`|\[[^\]]*\]|{NUMBER}(?!\w)|\w+(?::\w+)*"""
    r"|<=|>=|<>|!=|==|\|\||--|/\*|\S"
)
_CONNECTIVES = {"AND", "OR"}
KEYWORDS = _CONNECTIVES | {
    "NOT", "IN", "IS", "NULL", "LIKE", "ILIKE", "GLOB", "BETWEEN", "ESCAPE", "AS",
    "COLLATE", "TRUE", "FALSE", "ISNULL", "NOTNULL", "DISTINCT",
}  # fmt: skip
ORDERINGS = {"<", ">", "<=", ">=", "BETWEEN"}
TEXT_FUNCTIONS = {
    "lower", "upper", "length", "substr", "substring", "instr", "trim", "ltrim", "rtrim", "replace",
}  # fmt: skip


def comparisons(tokens: list[str]) -> list[list[str]]:
    """Split a condition into comparisons; the AND of a BETWEEN does not end one."""
    tests: list[list[str]] = [[]]
    in_between = False
    for token in tokens:
        word = token.upper()
        if word in _CONNECTIVES and not in_between:
            tests.append([])
        in_between = word == "BETWEEN" or (in_between and word != "AND")
        tests[-1].append(token)
    return [test for test in tests if test]


def text_calls(tokens: list[str]) -> list[tuple[int, int]]:
    """Return the first and last token of each outermost call of a function of text."""
    calls: list[tuple[int, int]] = []
    first, depth = None, 0
    for i, token in enumerate(tokens):
        if first is None:
            if token.lower() in TEXT_FUNCTIONS and tokens[i + 1 : i + 2] == ["("]:
                first = i
            continue
        depth += (token == "(") - (token == ")")
        if depth == 0:
            calls.append((first, i))
            first = None
    return calls
