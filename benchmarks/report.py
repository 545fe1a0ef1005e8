"""Prints the ratios in a pytest-benchmark file, and draws those against the rivals.

python benchmarks/report.py results.json chart.png
"""

import json
import sys
from pathlib import Path

import matplotlib.pyplot as plt


def title(result):
    return result["name"].removeprefix("test_").replace("_", " ")


def our_seconds(result):
    return result["stats"]["min"] / result["extra_info"]["calls"]


def ratios(result):
    return {name: t / our_seconds(result) for name, t in result["extra_info"]["rivals"].items()}


def line(result):
    info = result["extra_info"]
    if "figures" in info:
        return ", ".join(f"{value:.1f} {name}" for name, value in info["figures"].items())
    each = f"{our_seconds(result) * 1e9 / info['count']:.1f} ns a {info['unit']}"
    against = ", ".join(f"{name} takes {ratio:.2f}x" for name, ratio in ratios(result).items())
    if "memory" in info:
        against += f"; ten times the size takes {info['memory']:.1f}x the memory"
    return f"{our_seconds(result) * 1e3:9.3f} ms  {each * (info['count'] > 1):22}{against}"


def summarised(results):
    """With each set of the 52 cases replaced by its median and its slowest."""
    sets, picked = {}, []
    for result in results:
        if "each_case" in result["name"]:
            peak = result["params"].get("result")
            sets.setdefault(f"'s peak {peak}" if peak else "", []).append(result)
    for what, cases in sets.items():
        cases.sort(key=lambda result: min(ratios(result).values()))
        for kind, case in ("median", cases[len(cases) // 2]), ("slowest", cases[0]):
            picked.append(case | {"name": f"{kind} case{what} ({case['params']['name']})"})
    return picked + [result for result in results if "each_case" not in result["name"]]


def draw(results, path):
    rows = sorted(
        (*min((ratio, name) for name, ratio in ratios(result).items()), title(result))
        for result in results
        if "test_rivals" in result["fullname"]
    )
    figure, ax = plt.subplots(figsize=(7.5, 1 + 0.28 * len(rows)), layout="constrained")
    names = [f"{work}, against {rival}" for _, rival, work in rows]
    bars = ax.barh(names, [ratio for ratio, _, _ in rows], color="#1f6fb2", log=True)
    ax.bar_label(bars, fmt="%.2fx", padding=3, fontsize=8, bbox={"fc": "white", "lw": 0, "pad": 1})
    ax.axvline(1, color="#222222", lw=0.8)
    ax.set_xlim(0.1, 100)
    ax.set_xlabel("the rival's time over beamcore's")
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=8)
    figure.savefig(path, dpi=100, metadata={"Software": None})


if __name__ == "__main__":
    run = json.loads(Path(sys.argv[1]).read_text())
    processor = run["machine_info"]["cpu"]
    print(f"{processor.get('brand_raw')}, {processor['count']} cores")
    for found in summarised(run["benchmarks"]):
        print(f"{title(found):42}{line(found)}")
    draw(summarised(run["benchmarks"]), sys.argv[2])
