"""YAML. Scalars are taken as written, since YAML itself would read 0110 as an octal number."""

import re
from typing import Any

from codes.errors import InputError, LimitError
from verify.codebook.formats.tree import Object, read_tree, unquoted
from verify.codebook.source import Choices, Table

MAX_CHARACTERS = 8 * 2**20
_MOST_VALUES = 4 * 10**6
_START = re.compile(r"""---\s|%YAML|-[ \t]+\S|["']?[\w .-]+["']?:(\s|$)""")
_STRUCTURE = re.compile(r"""(?m)^[ \t]*-[ \t]+\S|^[^\n#:]+:[ \t]*(#.*)?\n+[ \t]+\S.*:|^[^\n#:]+:[ \t]+[\[{]""")


def recognises(top: str) -> bool:
    """Whether the text starts as YAML does, and nests. Flat ``name: word`` lines are a table."""
    top = re.sub(r"(?m)^[ \t]*#.*\n", "", top).lstrip()
    return bool(_START.match(top) and (top.startswith("---\n") or _STRUCTURE.search(top)))


def read(text: str, choices: Choices) -> list[Table]:
    import yaml

    if len(text) > MAX_CHARACTERS:
        raise LimitError(f"YAML may have at most {MAX_CHARACTERS >> 20} MB; save the words as a plain list")
    budget = iter(range(_MOST_VALUES))

    def value(node: yaml.Node) -> Any:
        if next(budget, None) is None:
            raise LimitError(f"the YAML's aliases expand to more than {_MOST_VALUES} values")
        if isinstance(node, yaml.MappingNode):
            return Object((str(value(key)), value(item)) for key, item in node.value)
        if isinstance(node, yaml.SequenceNode):
            return [value(item) for item in node.value]
        return node.value if getattr(node, "style", None) else unquoted(node.value)

    try:
        documents = [value(node) for node in yaml.compose_all(text, yaml.BaseLoader)]
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"line {mark.line + 1}: " if mark else ""
        raise InputError(f"{place}not valid YAML: {getattr(error, 'problem', error)}") from None
    except RecursionError:
        raise InputError("the lists are nested too deep") from None
    documents = [document for document in documents if document != ""]
    return read_tree(documents[0] if len(documents) == 1 else documents, choices)
