"""Prints the tables of docs/accuracy.md, time.md and backtest.md. Needs pandas, scikit-learn, and for sentiment npm.

Usage: accuracy.py DATA_FOLDER [--without-lightgbm] [general|fire|later|loop|sentiment]...

The product only trains and predicts. The split and the metrics are made here, by other code than its own.
"""
import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn import metrics

from harness import NINE_COLUMNS, RECIPES, Product, heading, row, run, shipped_recipe

# File, how to read it, the columns kept, the target, the positive class, the metric, and the peer's figure.
GENERAL = [
    ("therapy-chat.csv", {"encoding": "cp1252"}, ["chat", "label"], "label", "escalate", "AUC", 0.904),
    ("disaster-messages.csv", {}, ["message", "request"], "request", "1", "AUC", 0.907),
    ("heart.csv", {"encoding": "utf-8-sig"}, None, "target", "1", "AUC", 0.911),
    ("bank-balanced.csv", {}, None, "target_class", "yes", "AUC", 0.747),
    ("penguins.csv", {}, None, "species", None, "accuracy", 0.986),
    ("insurance.csv", {}, None, "charges", None, "R²", 0.854),
    ("wine-white.csv", {"sep": ";"}, None, "quality", None, "R²", 0.532),
]
SHUFFLES = 5
FIRE = [("nine columns", NINE_COLUMNS), ("fire-calls", RECIPES / "fire-calls.json"),
        ("fire-calls-dispatched", RECIPES / "fire-calls-dispatched.json")]


def read(path, **options):
    return pd.read_csv(path, dtype=str, keep_default_na=False, **options)


def predict(product, work, table, held_out, options):
    """Trains a new model on the other rows, and returns its predictions and the seconds that training took."""
    name = f"model-{len(list(work.glob('*.train.csv')))}"
    training, test, predictions = (work / f"{name}.{part}.csv" for part in ("train", "test", "predictions"))
    table[~held_out].to_csv(training, index=False)
    table[held_out].to_csv(test, index=False)
    seconds = product("train", training, "--name", name, "--test-fraction", 0, *options).seconds
    product("predict", name, test, stdout=predictions)
    return read(predictions), seconds


def score(metric, actual, positive, predictions):
    if metric == "AUC":
        return metrics.roc_auc_score(actual == positive, predictions.probability.astype(float))
    if metric == "accuracy":
        return metrics.accuracy_score(actual, predictions.prediction)
    return metrics.r2_score(actual.astype(float), predictions.prediction.astype(float))


def general(product, work, data):
    heading("Set", "Metric", "ServerlessML", "Peer", "Lead", "Seconds")
    leads = []
    for file, options, columns, target, positive, metric, peer in GENERAL:
        table = read(data / file, **options)
        table = table[columns] if columns else table
        results = []
        for quarter in range(4) if len(table) < 1500 else [3]:
            held_out = np.arange(len(table)) % 4 == quarter
            predictions, seconds = predict(product, work, table, held_out, ["--target", target])
            results.append((score(metric, table[target][held_out], positive, predictions), seconds))
        figure, seconds = np.mean(results, axis=0)
        leads.append(figure - peer)
        row(file, metric, f"{figure:.3f}", peer, f"{leads[-1]:+.3f}", f"{seconds:.0f}")
    row("mean", "", "", "", f"{np.mean(leads):+.3f}", "")


def fire(product, work, data):
    heading("fire-2000-2018", "AUC", "Accuracy", "Recall", "Flagged", "Seconds")
    table = read(data / "fire-2000-2018.csv.gz")
    held_out = table.CallNumber.astype(int) % 4 == 3
    actual = table.CallType[held_out].str.contains("Fire").to_numpy()
    for name, recipe in FIRE:
        predictions, seconds = predict(product, work, table, held_out, ["--recipe", recipe])
        flagged = (predictions.escalate == "true").to_numpy()
        row(name, f"{score('AUC', actual, True, predictions):.3f}",
            f"{score('accuracy', np.where(actual, 'true', 'false'), None, predictions):.1%}",
            f"{flagged[actual].mean():.1%}", f"{flagged.mean():.1%}", f"{seconds:.0f}")


def later(product, work, data):
    heading("Trained to", "Training said: AUC", "Recall", "Flagged", "The next three years: AUC", "Recall", "Flagged")
    table = read(data / "fire-2000-2018.csv.gz")
    year = pd.to_datetime(table.CallDate).dt.year
    for last in (2009, 2012, 2015):
        table[year <= last].to_csv(work / "earlier.csv", index=False)
        table[year.between(last + 1, last + 3)].to_csv(work / "later.csv", index=False)
        said = product("train", work / "earlier.csv", "--name", f"to-{last}", "--recipe", "fire-calls", "--json")
        found = product("evaluate", f"to-{last}@1", work / "later.csv", "--json")
        tests = [json.loads(ran.output)["test"] for ran in (said, found)]
        row(last, *(f"{test['aucRoc']:.3f} | {test['recall']:.1%} | {test['flagged']:.1%}" for test in tests))


def loop(product, work, data):
    """A row's place among the calls of its day decides whether it is audited, so each shuffle draws another audit."""
    heading("Trained to", "Audit", "Frozen: recall", "Flagged", "Loop: recall", "Flagged", "Lowest recall", "Highest")
    table = read(data / "fire-2000-2018.csv.gz")
    year = pd.to_datetime(table.CallDate).dt.year
    recipe = shipped_recipe("fire-calls")
    time = recipe.pop("time")
    (work / "timeless.json").write_text(json.dumps(recipe))

    def replay(last, audit, draw):
        calls = table[year <= last + 3]
        (calls.sample(frac=1, random_state=draw) if draw is not None else calls).to_csv(work / "calls.csv", index=False)
        result = json.loads(product(
            "backtest", work / "calls.csv", "--recipe", work / "timeless.json", "--order-by", time, "--from", last + 1,
            "--every", "month", "--audit", audit, "--retrain-after", 0, "--json").output)
        return [result[side][figure] for side in ("frozen", "loop") for figure in ("recall", "flagged")]

    for last, audit in [(2015, 1), (2015, 0.1), (2012, 0.1), (2009, 0.1)]:
        replays = np.array([replay(last, audit, draw) for draw in [None, *range(SHUFFLES)]])
        recalls = replays[:, 2]
        row(last, f"{audit:.0%}", *(f"{share:.1%}" for share in [*replays.mean(axis=0), min(recalls), max(recalls)]))


def sentiment(product, work, data):
    texts = work / "texts.txt"
    texts.write_text("\n".join(" ".join(text.split()) for text in read(data / "disaster-messages.csv").message))
    run("npm", "install", "--prefix", work, "--no-audit", "--no-fund", "vader-sentiment@1.1.3")
    script = """const [, folder, file] = process.argv;
        const { SentimentIntensityAnalyzer: vader } = require(folder + '/node_modules/vader-sentiment');
        const texts = require('fs').readFileSync(file, 'utf8').split('\\n');
        console.log(JSON.stringify(texts.map(text => vader.polarity_scores(text).compound)));"""
    vader = json.loads(run("node", "--eval", script, work, texts).output)
    correlation = np.corrcoef(product.measure("sentiment", texts), vader)[0, 1]
    print(f"\nSentiment against vader-sentiment on {len(vader):,} messages: Pearson's r = {correlation:.2f}")


def main(data, *flags):
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        product = Product(work)
        if "--without-lightgbm" in flags:
            for library in list(product.binaries.rglob("lib_lightgbm.*")):
                library.unlink()
        chosen = [flag for flag in flags if not flag.startswith("--")]
        for table in (general, fire, later, loop, sentiment):
            if not chosen or table.__name__ in chosen:
                table(product, work, Path(data))


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 1 else sys.exit(__doc__)
