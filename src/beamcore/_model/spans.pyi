from typing import Any

from beamcore._runtime.context import Context

def edges_of_spans(
    spans: list[Any], left_free: bool, right_free: bool, context: Context
) -> list[Any]: ...
