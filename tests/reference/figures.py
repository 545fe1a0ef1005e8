"""Reading a figure."""


def words(ax):
    return [text.get_text() for text in ax.texts if text.get_text() and text.get_visible()]
