using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Notices;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Pipeline.Notices;

internal static class BacktestErrors
{
    public static Notice NeedsTwoClasses { get; } = new(
        "backtestNeedsTwoClasses",
        "A backtest follows recall and workload, so it needs a target of two classes. Name the one to flag with "
        + "\"positive\", or use `evaluate` for this model's figures by period.");

    public static Notice NoTimeColumn(string file) => new(
        "noTimeColumn",
        new { file },
        $"{file} has no column of dates to put the rows in order by. Name one of dates or numbers with --order-by.");

    public static Notice AbsentColumn(string file, string column, string[] header) => new(
        "absentColumn",
        new { file, column },
        $"{file} has no column {Quote(column)}.{Spelling.Suggest(column, header)} Its columns are {Quote(header)}."
        + AliasAdvice.For(column));

    public static Notice NotATime(string file, string column) => new(
        "notATime",
        new { file, column },
        $"{file}, column {Quote(column)}: it holds neither dates nor numbers, so the rows cannot be put in its order.");

    public static Notice UnreadableFrom(string from, string column, bool isDate) => new(
        "unreadableFrom",
        new { from, column },
        $"--from: {Quote(from)} is not {(isDate ? "a date, such as 2024-01-31" : "a number")}, as the values of "
        + $"{Quote(column)} are.");

    public static Notice NothingBefore(string column, string from) => new(
        "nothingBefore",
        new { column, from },
        $"No row has a {Quote(column)} before {from}, so there is nothing to train on.");

    public static Notice NothingAfter(string column, string from) => new(
        "nothingAfter",
        new { column, from },
        $"No labelled row has a {Quote(column)} from {from} on, so there is nothing to replay.");

    public static Notice TrainingFailed(string? cause) =>
        new("backtestTrainingFailed", new { cause }, $"The rows before --from could not be trained on. {cause}");
}
