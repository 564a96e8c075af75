"""Times workbooks from the file to written results, and compares them with HiGHS alone on the whole LP.

The baseline is the quicker of HiGHS's simplex method and HiPO. They race, each on a core of its own.
docs/speed.md has the targets.
"""

import argparse
import compileall
import math
import os
import pickle
import platform
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from importlib.metadata import version
from pathlib import Path

import numpy as np

from flextool_xl.runs.execute import machine

from .full_year import child
from .full_year.repeat import write_repeated
from .full_year.varied import varied_year
from .full_year.watch import watch

_ROOT = Path(__file__).parents[2]
_SOLVING = ("planning", "solving", "refining", "joining", "proving", "looking")  # as progress begins


def main():
    parser = argparse.ArgumentParser(
        "python -m tests.benchmarks",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("workbooks", nargs="*", type=Path, metavar="WORKBOOK")
    parser.add_argument("--no-baseline", action="store_true", help="skip the whole LP, which takes minutes")
    parser.add_argument("--first-week", action="store_true", help="take the baseline of 168 steps only")
    parser.add_argument(
        "--give-up", type=float, default=math.inf, metavar="N", help="stop a baseline at N times our time"
    )
    parser.add_argument(
        "--varied", type=int, nargs=2, metavar=("FIRST", "LAST"), help="seeds of made-up years"
    )
    parser.add_argument("--steps", type=int, default=8760, help="of a made-up year")
    parser.add_argument("--years", type=int, metavar="N", help="also time the steps repeated N times")
    parser.add_argument(
        "--flextool4", type=Path, metavar="ENV", help="also time FlexTool 4 in this environment"
    )
    arguments = parser.parse_args()
    compileall.compile_dir(_ROOT / "flextool_xl", quiet=1)  # as an install does
    print(f"{machine.cores()} cores, {platform.platform()}, HiGHS {version('highspy')}")
    for workbook in arguments.workbooks:
        with tempfile.TemporaryDirectory() as scratch:
            _benchmark(workbook.absolute(), arguments, Path(scratch))
    if arguments.varied:
        _varied(range(arguments.varied[0], arguments.varied[1] + 1), arguments)


def _varied(seeds, arguments):
    print(f"\n{'seed':>4} {'ours, s':>8} {'solving':>8} {'MB':>6} {'baseline':>9} {'ratio':>7}", flush=True)
    found = []
    for seed in seeds:
        with tempfile.TemporaryDirectory() as scratch:
            study, about = varied_year(seed, arguments.steps)
            workbook = study.write(Path(scratch, "year.xlsx"))
            ours, phases, (run,) = _in_child("run", workbook, Path(scratch, "run"))
            _, solver, seconds, exact = _baseline(workbook, Path(scratch), arguments.give_up * ours.seconds)
        if (
            exact
            and not -1e-6 <= (above := run["total_cost"] / exact[0]["total_cost"] - 1) <= run["gap"] + 1e-6
        ):
            sys.exit(f"seed {seed} lies {above:.2e} above the optimum, outside its gap of {run['gap']:.2e}")
        solving = sum(seconds for doing, seconds in phases.items() if doing.startswith(_SOLVING))
        found.append((ours.seconds / seconds, solving / seconds, seed, about))
        figures = (
            f"{ours.seconds:8.1f} {solving:8.1f} {ours.megabytes:6.0f} {seconds:9.1f} {found[-1][0]:7.2f}"
        )
        print(f"{seed:4} {figures}  {solver if exact else 'given up':8} {about}", flush=True)
    for column, title in enumerate(("workbook to written results", "solving alone")):
        ratios, worst = np.array([row[column] for row in found]), max(found, key=lambda row: row[column])
        print(f"{title}: median {np.median(ratios):.2f} of the baseline, {(ratios > 1).sum()} slower than it")
        print(f"  the worst takes {worst[column]:.2f}: seed {worst[2]}, {worst[3]}")


def _baseline(workbook, scratch, *limits):
    """The winner's usage, solver, seconds and findings. A solver that fails leaves the race."""
    stop = threading.Event()
    with ThreadPoolExecutor() as threads:
        race = [
            threads.submit(_in_child, "whole", workbook, scratch / solver, solver, *limits, stop=stop)
            for solver in ("simplex", "hipo")
        ]
        winner = next((future for future in as_completed(race) if not future.exception()), race[0])
        stop.set()
    usage, phases, runs = winner.result()
    return usage, *phases.popitem(), runs


def _benchmark(workbook, arguments, scratch):
    print(f"\n{workbook.name}", flush=True)
    ours, runs = _time_run(workbook, scratch / "run")
    if not arguments.no_baseline:
        limits = arguments.give_up * ours.seconds, *[168] * arguments.first_week
        usage, solver, seconds, exact_runs = _baseline(workbook, scratch, *limits)
        title = "baseline, given up" if exact_runs is None else f"baseline, HiGHS alone by {solver}"
        _line(title, seconds, usage.megabytes, _ratio(ours, seconds))
        for run, exact in zip(runs, exact_runs or [], strict=False):
            _compare(run, exact)
    if arguments.flextool4:
        usages = _flextool4(arguments.flextool4.absolute(), workbook, scratch / "flextool4")
        seconds = sum(usage.seconds for usage in usages)
        _line("FlexTool 4", seconds, max(usage.megabytes for usage in usages), _ratio(ours, seconds))
    if arguments.years:
        print(f"{workbook.name}, repeated {arguments.years} times", flush=True)
        many, _ = _time_run(
            write_repeated(workbook, arguments.years, scratch / "long.xlsx"), scratch / "long"
        )
        longer, larger = many.seconds / ours.seconds, many.megabytes / ours.megabytes
        print(f"  {longer:.1f} times the time and {larger:.1f} times the memory of one")


def _time_run(workbook, folder):
    usage, phases, runs = _in_child("run", workbook, folder)
    _line("workbook to written results", usage.seconds, usage.megabytes)
    for doing, seconds in {
        "starting and ending Python": usage.seconds - sum(phases.values()),
        **phases,
    }.items():
        print(f"    {doing:<40}{seconds:7.1f} s")
    for run in runs:
        print(f"  {run['run']}: total cost {run['total_cost']:,.0f}, proven gap {run.get('gap', np.nan):.4%}")
    return usage, runs


def _in_child(task, workbook, folder, *more, stop=None):
    """The user's folder is a new one, so that no answer comes from the cache."""
    folder.mkdir()
    environment = {"FLEXTOOL_XL_HOME": str(folder / "home"), "PYTHONPATH": str(_ROOT)}
    usage = watch(
        [sys.executable, "-m", child.__name__, task, workbook, folder, *more], folder, environment, stop
    )
    return usage and (usage, *pickle.loads((folder / child.FINDINGS).read_bytes()))


def _flextool4(environment, workbook, folder):
    """Its import and its run. It draws no plots, which would only flatter the ratio."""
    folder.mkdir()
    programs, database = environment / ("Scripts" if os.name == "nt" else "bin"), "sqlite:///input.sqlite"
    commands = (
        [programs / "flextool-read-old", workbook, database],
        [programs / "flextool-run", database, "--scenario-name", "base", "--write-methods", "parquet"],
    )
    return [watch(command, folder, {"PYTHONPATH": ""}) for command in commands]


def _compare(run, exact):
    print(f"  {run['run']}: {run['total_cost'] / exact['total_cost'] - 1:.4%} above the optimum")
    for item in ("loss_of_load", "curtailment"):
        print(f"    {item} {run[item]:,.0f} MWh, exactly {exact[item]:,.0f}")
    if exact["new"].any():
        off = abs(run["new"] - exact["new"])
        print(f"    new capacity is off by {off.sum():,.0f} of {exact['new'].sum():,.0f} MW")
    if run["prices"] is not None:
        error, level = abs(run["prices"] - exact["prices"]), abs(exact["prices"]).mean()
        print(f"    mean price {run['prices'].mean():.2f}, exactly {exact['prices'].mean():.2f}")
        near = (error <= 0.01 * level).mean()
        print(f"    prices differ by {error.mean():.2f} on average; {near:.1%} by under 1 % of the mean")


def _line(title, seconds, megabytes, remark=""):
    print(f"  {title:<42}{seconds:7.1f} s {megabytes:6.0f} MB  {remark}".rstrip(), flush=True)


def _ratio(ours, seconds):
    if ours.seconds > seconds:
        return f"ours takes {ours.seconds / seconds:.1f} times that"
    return f"ours takes 1/{seconds / ours.seconds:.1f} of it"


if __name__ == "__main__":
    main()
