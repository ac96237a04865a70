"""Writes docs/equations.md from the blocks' source: `python -m isim_py.model.reference`."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from pathlib import Path

from isim_py.schema.outputs import OUTPUTS

_INTRODUCTION = """# Equation reference

Generated from the code by `python -m isim_py.model.reference`. Each block lists what it solves, defines and carries
into next year, with the paper's number where there is one. Indented lines are the steps that these use directly.
Earlier steps are in the linked file.

| Notation | Means |
|---|---|
| `X.base`, `X.hat` | The base-year value, and the ratio to it |
| `X.by("c")`, `X.sum("c")` | The sum over all indices but c, and over c |
| `X.at(d=...)`, `X.where(d=...)`, `X.on(Y)` | One label of an index, several, and the keys of Y |
| `(X from Y)` | The variable or parameter X, whose base-year value is Y |
| `a ⊥ b` | Both are at least 0, and one of them is 0 |

Indices line up by name. [The sheet reference](sheets.md#indicators-of-the-results-table) has those of each variable."""

_FORMS = {
    "equation": "{name}: {0} = {1}",
    "complementarity": "{name}: {0} ⊥ {1}",
    "define": "{name} = {0}",
    "carry": "next year's {name} = {0}",
}


def reference() -> str:
    folder, parts = Path(__file__).parents[1], [_INTRODUCTION]
    for path in sorted([*folder.glob("model/*/*.py"), *folder.glob("topics/*/*.py")]):
        source, name = path.read_text("utf-8"), path.relative_to(folder).as_posix()
        tree = ast.parse(source)
        if path != Path(__file__) and (lines := list(_lines(tree, source))):
            summary = " ".join((ast.get_docstring(tree) or "").split("\n\n")[0].split())
            parts += [f"## [{name}](../isim_py/{name})", summary, "\n".join(["```text", *lines, "```"])]
    return "\n\n".join(parts) + "\n"


def _lines(tree: ast.Module, source: str) -> Iterator[str]:
    def text(node: ast.AST) -> str:
        return _plain(ast.get_source_segment(source, node) or "")

    def remarked(line: str, node: ast.stmt | ast.expr, meaning: str = "") -> str:
        comment = source.splitlines()[(node.end_lineno or 0) - 1].partition("  # ")[2]
        return "    # ".join(filter(None, [line, "; ".join(filter(None, [meaning, comment]))]))

    steps: dict[str, ast.Assign] = {}
    nodes = (node for node in ast.walk(tree) if isinstance(node, ast.Call | ast.Assign | ast.FunctionDef))
    for node in sorted(nodes, key=lambda node: (node.end_lineno, node.end_col_offset, isinstance(node, ast.stmt))):
        if isinstance(node, ast.FunctionDef):
            steps = steps if node.col_offset > 4 else {}
        elif isinstance(node, ast.Assign):
            if isinstance(name := node.targets[0], ast.Name) and not any(map(_form, ast.walk(node))):
                steps[name.id] = node
        elif form := _form(node):
            label = ast.literal_eval(node.args[0])
            for used in (one.id for side in node.args[1:] for one in ast.walk(side) if isinstance(one, ast.Name)):
                if step := steps.pop(used, None):
                    yield remarked(f"    {text(step)}", step)
            line = form.format(*map(text, node.args[1:]), name=label)
            yield remarked(line, node, OUTPUTS[label].title if label in OUTPUTS else "")
        else:  # the teaching model carries its equations as text
            texts = (one.value for one in node.args if isinstance(one, ast.Constant) and isinstance(one.value, str))
            yield from (one for one in texts if re.match(r"\(\d+\) ", one))


def _form(node: ast.AST) -> str | None:
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and node.func.attr in _FORMS:
        return _FORMS[node.func.attr] if isinstance(node.args[0], ast.Constant) else None
    return None


def _plain(code: str) -> str:
    code = re.sub(r'm\.(?:variable|parameter|growing)\( ?"(\w+)",', r"(\1 from", " ".join(code.split()))
    code = re.sub(r'm\.(?:define|share)\( ?"(\w+)",', r"(\1 :=", code)
    return re.sub(r"\b(?:self\.)?m(?:\.|, )", "", code)


if __name__ == "__main__":
    Path("docs/equations.md").write_text(reference(), encoding="utf-8", newline="\n")
