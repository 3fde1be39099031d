"""Prints the tables of docs/performance.md, with the peer run side by side. Needs pandas, scikit-learn and Linux.

Usage: speed.py DATA_FOLDER [ordinary|fits|recipe|sizes|scoring|throttled|loop]...

DATA_FOLDER holds the files of docs/accuracy.md. It takes about half an hour, and 5 GB of temporary disk.
"""
import itertools
import json
import shutil
import sys
import tempfile
from pathlib import Path

import pandas as pd

import tables
from harness import FIRE_FIELDS, HERE, NINE_COLUMNS, Product, chat_without_encoder, heading, row, run, shipped_recipe

SIZES = [46_000, 460_000, 4_600_000]
ROUNDS = 3
MESSAGES = 200_000
THROTTLED_MESSAGES = 20_000


def peer(*arguments):
    return run(sys.executable, HERE / "peer.py", *arguments)


def export(work, data, rows):
    file = work / f"fire-{rows}.csv"
    if not file.exists():
        tables.write_fire_calls(file, data, rows)
    return file


def train_anew(product, *arguments):
    shutil.rmtree(product.store, ignore_errors=True)
    return product("train", *arguments, "--name", "fire", "--json")


def side_by_side(*sides):
    """The median run of each. They take turns, so that a slow minute of a shared host falls on all."""
    rounds = [[side() for side in sides] for _ in range(ROUNDS)]
    return [sorted(runs, key=lambda ran: ran.seconds)[ROUNDS // 2] for runs in zip(*rounds)]


def ordinary(product, work, _):
    heading("Table", "Seconds", "Held out", "Peer's seconds", "Peer's score", "Speed-up")
    for name, table, metric in [("2,930 houses by 80 columns", tables.houses(), "r2"),
                                ("891 passengers", tables.passengers(), "aucRoc")]:
        file = work / "ordinary.csv"
        table.to_csv(file, index=False)
        theirs, ours = side_by_side(lambda: peer("search", file), lambda: train_anew(product, file))
        row(name, f"{ours.seconds:.1f}", f"{json.loads(ours.output)['test'][metric]:.3f}", f"{theirs.seconds:.1f}",
            f"{float(theirs.output):.3f}", f"{theirs.seconds / ours.seconds:.1f}×")


def sizes(product, work, _):
    heading("Table", "Seconds", "Peak GB", "Model, MB", "GB to score a message")
    for name, table in [("5,000 rows of 100 classes", tables.many_classes()), ("300 rows by 9,000 columns", tables.wide()),
                        ("200 texts of 500 KB", tables.long_texts())]:
        file = work / "awkward.csv"
        table.to_csv(file, index=False)
        ours = train_anew(product, file)
        [model] = product.store.rglob("model.bin")
        scored = product("score", stdin=write_messages(work / "one.jsonl", "fire", table, 1))
        row(name, f"{ours.seconds:.0f}", f"{ours.gigabytes:.2f}", f"{model.stat().st_size / 1e6:.1f}", f"{scored.gigabytes:.2f}")


def loop(product, work, data):
    (work / "loop.json").write_text(json.dumps({**shipped_recipe("fire-calls"), "review": {"audit": 0.1, "retrainAfter": 0}}))
    replayed = product("backtest", data / "fire-2000-2018.csv.gz", "--recipe", work / "loop.json", "--from", "2016-01-01")
    print(f"\n`backtest` of fire calls from 2016: {replayed.seconds:.0f} seconds and {replayed.gigabytes:.2f} GB.")


def fits(product, work, data):
    heading("Learner", "Rows", "Seconds", "Peak GB", "AUC", "Peer's seconds", "Peer's GB", "Peer's AUC", "Speed-up")
    for learner, rows in itertools.product(["logistic", "boosted-trees"], SIZES):
        file = export(work, data, rows)
        theirs, ours = side_by_side(lambda: peer("train", learner, file),
                                    lambda: train_anew(product, file, "--recipe", NINE_COLUMNS, "--learner", learner))
        row(learner, f"{rows:,}", f"{ours.seconds:.1f}", f"{ours.gigabytes:.2f}",
            f"{json.loads(ours.output)['test']['aucRoc']:.3f}", f"{theirs.seconds:.1f}", f"{theirs.gigabytes:.2f}",
            f"{float(theirs.output):.3f}", f"{theirs.seconds / ours.seconds:.1f}×")


def recipe(product, work, data):
    heading("`fire-calls`, rows", "Seconds", "Peak GB")
    for rows in SIZES:
        ours = train_anew(product, export(work, data, rows), "--recipe", "fire-calls")
        row(f"{rows:,}", f"{ours.seconds:.1f}", f"{ours.gigabytes:.2f}")


def write_messages(file, model, table, count):
    lines = [json.dumps({"model": model, "data": fields}) + "\n" for fields in table.head(count).to_dict("records")]
    with open(file, "w", encoding="utf-8") as messages:
        messages.writelines(itertools.islice(itertools.cycle(lines), count))
    return file


def scoring(product, work, data):
    shutil.rmtree(product.store, ignore_errors=True)
    disaster = work / "disaster.csv"
    pd.read_csv(data / "disaster-messages.csv")[["message", "request"]].to_csv(disaster, index=False)
    words_only = work / "disaster.json"
    words_only.write_text(json.dumps({"target": "request", "features": {"message": {"kind": "text", "embedding": False}}}))
    models = [
        ("chat", data / "therapy-chat.csv", ["--recipe", chat_without_encoder(work)], ["chat"], "label"),
        ("disaster", disaster, ["--recipe", words_only], ["message"], "request"),
        ("fire", data / "fire-2000-2018.csv.gz", ["--recipe", "fire-calls"], FIRE_FIELDS, None),
        ("fire-2020", data / "fire-portal-2020.csv", ["--recipe", "fire-calls"], None, None),
    ]
    heading("Model", "Escalated", "`score`, a second", "Peer, a second", "Speed-up", "Median µs", "p99 µs",
            "Peer singly, µs", "Cold start, s")
    for name, file, options, fields, target in models:
        features = json.loads(product("train", file, "--name", name, "--json", *options).output)["features"]
        table = pd.read_csv(file, dtype=str, keep_default_na=False, encoding_errors="replace")
        table = table.rename(columns={"Neighborhooods - Analysis Boundaries": "Neighborhood"})[fields or features]
        # A spreadsheet's error in place of a text cannot be scored.
        table = table[~table.iloc[:, 0].str.startswith("#")]
        messages = write_messages(work / f"{name}.jsonl", name, table, MESSAGES)
        sides = [lambda: product("score", stdin=messages, stdout=work / "results.jsonl")]
        if target:
            sides.append(lambda: peer("score", file, fields[0], target, messages))
        ours, *theirs = side_by_side(*sides)
        rate = MESSAGES / ours.seconds
        cold = product("score", stdin=write_messages(work / "one.jsonl", name, table, 1)).seconds
        median, p99, escalated = product.measure("latency", product.store, messages)
        compared = ["", "", ""]
        if target:
            bulk, singly = map(float, theirs[0].output.split())
            compared = [f"{bulk:,.0f}", f"{rate / bulk:.1f}×", f"{singly * 1000:,.0f}"]
        row(name, f"{escalated:.0%}", f"{rate:,.0f}", *compared[:2],
            f"{median:.0f}", f"{p99:.0f}", compared[2], f"{cold:.2f}")

    sustained, steady, median, p99 = product.measure("broker", product.store, work / "chat.jsonl")
    print(f"\nThrough the test broker: {sustained:,.0f} chat messages a second. At a steady {steady:.0f} a second, "
          f"from send to escalation: median {median:.0f} ms, p99 {p99:.0f} ms.")


def throttled(product, work, data):
    file = data / "therapy-chat.csv"
    table = pd.read_csv(file, dtype=str, keep_default_na=False, encoding_errors="replace")[["chat"]]
    messages = write_messages(work / "throttled.jsonl", "chat", table, THROTTLED_MESSAGES)
    shutil.rmtree(product.store, ignore_errors=True)
    product("train", file, "--name", "chat", "--recipe", chat_without_encoder(work))
    heading("Messages", "`serve` processes", "`send` ends, s", "Last escalation, s", "Last score, s", "Escalations",
            "Scores", "Repeats", "Throttled calls", "Dead letters")
    for arrival, instances in itertools.product(["backlog", "live"], [1, 4]):
        figures = product.measure("throttled", product.store, messages, instances, arrival)
        row(arrival, instances, *(f"{figure:,.0f}" for figure in figures))


def main(data, *chosen):
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        product = Product(work)
        for table in (ordinary, fits, recipe, sizes, scoring, throttled, loop):
            if not chosen or table.__name__ in chosen:
                table(product, work, Path(data))


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 1 else sys.exit(__doc__)
