"""HTML from plain text. All markup is written here, so no user's text can become any."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice

MOST_ROWS = 8
# Notebooks would otherwise typeset whatever lies between two dollar signs.
_NO_MATHS = "tex2jax_ignore mathjax_ignore"


def table(head: Sequence[str], rows: Iterable[Sequence[str]], count: int | None = None) -> str:
    """The rows, or the first few of `count`. A short row's last cell fills the rest of it."""
    lines = [_row(head, len(head), "th")] if any(head) else []
    shown = list(rows if count is None else islice(rows, MOST_ROWS))
    lines += [_row(row, len(head), "td") for row in shown]
    if count is not None and count > len(shown):
        lines.append(_row(["…", f"{count - len(shown):,} more"], len(head), "td"))
    return f"<table>{''.join(lines)}</table>"


def _row(cells: Sequence[str], width: int, tag: str) -> str:
    first, *rest = map(escape, cells)
    parts = [f"<th>{first}</th>", *(f"<{tag}>{cell}</{tag}>" for cell in rest)]
    if len(cells) < width:
        parts[-1] = f'<td colspan="{width - len(rest)}" style="text-align:left">{rest[-1]}</td>'
    return f"<tr>{''.join(parts)}</tr>"


def note(text: str) -> str:
    """A line of text."""
    return f"<div>{escape(text)}</div>"


def card(title: str, remark: str, *parts: str) -> str:
    """A heading above tables and notes, which stand side by side as far as there is room."""
    layout = "display:flex;flex-wrap:wrap;gap:0 2em;align-items:flex-start"
    body = "".join(f"<div>{part}</div>" for part in parts if part)
    heading = f"<b>{escape(title)}</b> {escape(remark)}".rstrip()
    return f'<div class="{_NO_MATHS}"><div>{heading}</div><div style="{layout}">{body}</div></div>'
