using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Prediction;

/// <summary>Counts the rows of a file that have each problem, so that one warning tells of them all.</summary>
internal sealed class RowProblemCounter(string file)
{
    private readonly OrderedDictionary<(RowProblem Problem, string Subject), (long Rows, RowExample First)> _counts =
        [];

    public IEnumerable<Notice> Warnings =>
        _counts.Select(count => PredictionWarnings.RowsWith(count.Key.Problem, count.Value.Rows, count.Value.First));

    /// <param name="reason">Is called only for the first such row.</param>
    public void Add(RowProblem problem, int line, string column, Func<string> reason)
    {
        // Problems of a value are counted apart for each name that a warning can show.
        var isOfValue = problem is RowProblem.UnreadableValue or RowProblem.UnseenCategory;
        var key = (problem, isOfValue ? Wording.Quote(column) : "");
        _counts[key] = _counts.TryGetValue(key, out var count)
            ? (count.Rows + 1, count.First)
            : (1, new RowExample(file, line, column, reason()));
    }
}
