"""Ten times the size of an envelope should take about ten times the time and the memory."""

import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

import beamcore as bc

TRUCK = bc.vehicles.hl93_truck("kN-m")


def spans(count):
    return bc.Beam.continuous([20.0 + 7 * i % 11 for i in range(count)], 1e7)


def cases(count):
    beam = spans(3)
    return [beam.load(bc.Point(1.0 + i % 7, 60 * (i + 0.5) / count)) for i in range(count)]


def patterned_reactions(count):
    return bc.patterned(spans(count), bc.Uniform(1)).reactions


def a_pattern_at_one_station(count):
    return bc.patterned(spans(count), bc.Uniform(1)).moment(50)


def a_patterns_peaks_by_span(count):
    return bc.patterned(spans(count), bc.Uniform(1)).deflection.max(by_span=True)


def a_trucks_peak(count):
    return bc.moving_load(spans(count), TRUCK).moment.max()


def a_trains_peak(count):
    axles, gaps = ([base + 37 * i % 101 / 20 for i in range(count)] for base in (100, 1.5))
    return bc.moving_load(spans(3), bc.Vehicle(axles, gaps[1:])).moment.max()


def combinations_plus_a_dead_load(count):
    return (bc.envelope(cases(count)) + spans(3).load(bc.Uniform(1))).moment.max()


def merging_in_a_loop(count):
    first, *others = cases(count)
    merged = bc.envelope([first])
    for load in others:
        merged = bc.envelope([merged, merged + load])
    return merged.moment.max()


def a_sum_of_responses(count):
    return sum(cases(count)).moment.max()


SIZES = {
    patterned_reactions: 300,
    a_pattern_at_one_station: 100,
    a_patterns_peaks_by_span: 100,
    a_trucks_peak: 100,
    a_trains_peak: 500,
    combinations_plus_a_dead_load: 100,
    merging_in_a_loop: 100,
    a_sum_of_responses: 1000,
}
each_job = pytest.mark.parametrize("job", SIZES, ids=lambda job: job.__name__.replace("_", " "))


def memory_taken(job, size):
    """How much the job adds to the peak memory of a new process, in kB."""
    code = (
        f"from {Path(__file__).stem} import {job.__name__} as job\n"
        "def peak():\n"
        "    return int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])\n"
        f"job(3); before = peak(); job({size}); print(peak() - before)"
    )
    return int(subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parent))


@each_job
def test_ten_times_the_size(race, benchmark, job):
    size = SIZES[job]
    race(partial(job, 10 * size), {f"size {size:,}": partial(job, size)}, rounds=3)
    if sys.platform == "linux":
        # A smaller job fits in memory that the process already holds.
        small, large = (memory_taken(job, n * size) for n in (9, 90))
        benchmark.extra_info["memory"] = large / small
