"""Text beside points, placed so that it covers neither other text nor a curve."""

from collections.abc import Iterator, Sequence
from itertools import count, product

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.path import Path
from matplotlib.text import Annotation
from matplotlib.transforms import Bbox

from beamcore._plots.style import FONT, INK, LINE

_GAP = 3  # between a point and its text, in points


class Label(Annotation):
    """Text that `place_labels` may move, shorten or hide."""

    wordings: Sequence[str]  # the fullest first
    rows: int  # how many it may try, outward from its point
    slides: bool  # whether it may stand off centre
    room: float | None  # the most that it may be wide, in data
    companion: Artist | None = None  # hidden with it


def label(
    ax: Axes,
    wordings: str | Sequence[str],
    x: float,
    y: float,
    above: bool,
    colour: str = INK,
    *,
    rows: int = 1,
    slides: bool = False,
    room: float | None = None,
) -> Label:
    """Labels that are made earlier have the first choice of a place."""
    wordings = [wordings] if isinstance(wordings, str) else wordings
    text = Label(
        wordings[0],
        (x, y),
        xytext=(0, _GAP if above else -_GAP),
        textcoords="offset points",
        ha="center",
        va="bottom" if above else "top",
        fontsize=FONT,
        color=colour,
        annotation_clip=False,
        clip_on=False,
        parse_math=False,
        usetex=False,
        zorder=7,
    )
    text.wordings, text.rows, text.slides, text.room = wordings, rows, slides, room
    text.set_in_layout(False)
    ax.add_artist(text)
    return text


def rows_for(texts: Sequence[tuple[float, int, int]], length: float) -> int:
    """Roughly how many rows some centred labels need. Each is its x, its lines and its width."""
    reach: list[float] = []  # how far to the right each row is filled
    for x, lines, characters in sorted(texts):
        half = (characters + 3) * length / 190
        first = next(i for i in count() if all(end < x - half for end in reach[i : i + lines]))
        reach[first : first + lines] = [x + half] * lines
    return min(len(reach), max([3, *(lines + 1 for _, lines, _ in texts)]))


def place_labels(ax: Axes, curves: Sequence[Path] = ()) -> None:
    """Each gets its shortest wording, and then a fuller one if there is room left for it.

    `curves` are in data. A label with no room is hidden, which is better than unreadable.
    """
    lines = [ax.transData.transform_path(curve) for curve in curves]
    labels = [text for text in ax.texts if isinstance(text, Label) and text.wordings[0]]
    placed: dict[Label, Bbox] = {}
    for text in labels:
        if not _settle(ax, text, text.wordings[-1], placed, lines):
            for artist in filter(None, (text, text.companion)):
                artist.set_visible(False)
    for text in list(placed):
        any(_settle(ax, text, wording, placed, lines) for wording in text.wordings[:-1])


def _settle(
    ax: Axes, text: Label, wording: str, placed: dict[Label, Bbox], lines: Sequence[Path]
) -> bool:
    """Give a label this wording and a free place, or else leave it as it was."""
    before, points = (text.get_text(), text.xyann), 72 / ax.figure.dpi
    others = [box for other, box in placed.items() if other is not text]
    text.set_text(wording)
    text.xyann = x, y = 0, _GAP if text.get_verticalalignment() == "bottom" else -_GAP
    for box, across, up in _places(ax, text):
        inner = box.padded(-1 / points)
        crosses = any(line.intersects_bbox(inner, filled=False) for line in lines)
        if not crosses and not (others and box.padded(4 / points, 0).count_overlaps(others)):
            text.xyann, placed[text] = (x + across * points, y + up * points), box
            return True
    text.set_text(before[0])
    text.xyann = before[1]
    return False


def _places(ax: Axes, text: Label) -> Iterator[tuple[Bbox, float, float]]:
    """Where a label could stand, and how far off that is, in pixels."""
    frame, box = ax.get_window_extent(), text.get_window_extent()
    if text.room is not None and box.width + 6 > frame.width * text.room / ax.viewLim.width:
        return
    step = LINE * ax.figure.dpi / 72 * (1 if text.get_verticalalignment() == "bottom" else -1)
    shares = (0, 0.2, -0.2, 0.4, -0.4, 0.55, -0.55) if text.slides else (0,)
    for row, share in product(range(text.rows), shares):
        across, up = share * box.width, row * step
        across += max(frame.x0 + 4 - box.x0 - across, 0) + min(frame.x1 - box.x1 - across, 0)
        yield box.translated(across, up), across, up
