"""What the benchmarks need: a release build, and the time and memory of a process."""
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
RECIPES = HERE.parents[1] / "data" / "recipes"
NINE_COLUMNS = HERE / "fire-nine-columns.json"
FIRE_FIELDS = ["Zipcode", "Battalion", "StationArea", "Box", "Neighborhood", "FirePreventionDistrict",
               "SupervisorDistrict", "Address", "CallDate"]


@dataclass
class Run:
    seconds: float
    gigabytes: float
    output: str
    cpu_seconds: float


def run(*command, stdin=None, stdout=None):
    """Runs a command to its end. Output is captured unless `stdout` names a file."""
    with open(stdin or os.devnull, "rb") as source, open(stdout or os.devnull, "wb") as sink:
        start = time.perf_counter()
        process = subprocess.Popen(
            [str(part) for part in command], stdin=source, stdout=sink if stdout else subprocess.PIPE,
            stderr=None if os.environ.get("VERBOSE") else subprocess.DEVNULL)
        output = "" if stdout else process.stdout.read().decode()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    if status != 0:
        raise SystemExit(f"Failed (set VERBOSE=1 to see why): {' '.join(map(str, command))}\n{output}")
    return Run(seconds, usage.ru_maxrss * 1024 / 1e9, output, usage.ru_utime + usage.ru_stime)


class Product:
    """A release build of the command line and of the in-process benchmarks, with a store of its own."""

    def __init__(self, folder):
        self.binaries = folder / "bin"
        self.store = folder / "store"
        run("dotnet", "build", HERE, "--configuration", "Release", "--output", self.binaries)

    def __call__(self, *arguments, **streams):
        return run("dotnet", self.binaries / "ServerlessML.Cli.dll", *arguments, "--store", self.store, **streams)

    def measure(self, *arguments):
        output = run("dotnet", self.binaries / "ServerlessML.Benchmarks.dll", *arguments).output
        return [float(figure) for figure in output.split()]


def heading(*columns):
    print()
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
