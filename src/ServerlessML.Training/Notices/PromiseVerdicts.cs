using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

internal enum PromiseStatus
{
    Kept,
    Broken,
    TooFewRows,
}

/// <param name="Metric">Its name in JSON.</param>
/// <param name="Name">Its name in a sentence.</param>
/// <param name="IsTarget">Whether the recipe asked for the value. Otherwise training measured it.</param>
internal sealed record PromisedFigure(
    string Metric, string Name, double Value, bool IsTarget, Func<double, string> Format)
{
    public override string ToString() =>
        IsTarget ? $"the target of {Format(Value)}" : $"the {Format(Value)} that training said";
}

/// <summary>Whether a version keeps its promise on new rows, in one sentence.</summary>
internal static class PromiseVerdicts
{
    private const string Kept = "promiseKept";
    private const string Broken = "promiseBroken";
    private const string TooFewRows = "tooFewRowsToTell";

    public static bool IsBroken(Notice verdict) => verdict.Code == Broken;

    public static Notice Measured(PromiseStatus status, PromisedFigure promise, double value, double low, double high)
    {
        var figure = $"{promise.Name} is {promise.Format(value)} ({promise.Format(low)} to {promise.Format(high)})";
        var standing = value switch
        {
            _ when value >= promise.Value => $"against {promise}",
            _ when high >= promise.Value || promise.IsTarget => $"which is under {promise}, though within doubt",
            _ => $"which is under {promise}, though not clearly",
        };
        var (code, text) = status switch
        {
            PromiseStatus.Broken => (Broken, $"The promise is BROKEN: {figure}, clearly below {promise}."),
            PromiseStatus.Kept => (Kept, $"The promise is kept: {figure}, {standing}."),
            _ => (TooFewRows, $"There are too few rows to tell whether the promise is kept: {figure}, {standing}."),
        };
        return new Notice(
            code, new { status, metric = promise.Metric, promised = promise.Value, value, low, high }, text);
    }

    public static Notice Unmeasured(PromisedFigure promise) => new(
        TooFewRows,
        new { status = PromiseStatus.TooFewRows, metric = promise.Metric, promised = promise.Value },
        $"There are too few rows to tell whether the promise is kept: {promise.Name} needs more rows, of different "
        + $"labels, before it can be set against {promise}.");

    public static Notice NoPromise(string metric) => new(
        TooFewRows,
        new { status = PromiseStatus.TooFewRows },
        $"There are too few rows to tell: training had too few to state its {metric}, so it promised nothing.");
}
