using ServerlessML.Core.Evaluation;
using ServerlessML.Core.Recipes;
using static ServerlessML.Core.Phrasing;

namespace ServerlessML.Core.Reports;

/// <summary>The top of a report: what a reader must know, in plain words.</summary>
internal sealed class VerdictSection(Assessment assessment, GateDecision gate)
{
    private readonly Performance _performance = assessment.Performance;

    public Html Render()
    {
        var beatsChance = Chance.IsBeaten(assessment.Task, _performance);
        string[] tiles = assessment.Task switch
        {
            TaskKind.Binary => [Figure.AucRoc, Figure.Recall, Figure.Precision, Figure.Accuracy],
            TaskKind.Multiclass => [Figure.Accuracy, Figure.WeightedF1, Figure.AucRoc, Figure.LogLoss],
            _ => [Figure.R2, Figure.Mae, Figure.Rmse],
        };
        return $"""
            <section class="verdict">
            <p class="lead{(beatsChance ? "" : " alarm")}">
            {(beatsChance ? Headline() : "This model is not clearly better than chance.")}</p>
            {Details().Select(sentence => Html.Of($"<p>{sentence}</p>"))}
            <p><span class="pill {(gate.Promote ? "live" : "held")}">{(gate.Promote ? "Went live" : "Held back")}</span>
            {gate.Reason}</p>
            <div class="tiles">{tiles.Select(_performance.Find).OfType<Figure>().Select(Tile)}</div>
            {Page.Note(Method())}
            </section>
            {Page.Warnings(assessment.Warnings)}
            """;
    }

    private static Html Tile(Figure figure) => $"""
        <div><span class="name">{NameOf(figure.Name)}</span><strong>{Spell(figure.Name, figure.Value)}</strong>
        <span>{IntervalOf(figure)}</span><span>baseline {Spell(figure.Name, figure.Baseline)}</span></div>
        """;

    private string Value(string name) =>
        _performance.Find(name) is { } figure ? Spell(name, figure.Value) : "an unknown share";

    private string Baseline(string name) => Spell(name, _performance.Find(name)!.Baseline);

    private string Label(int place) => $"“{Page.Shorten(assessment.ClassLabels()[place])}”";

    private string Headline() => assessment.Task switch
    {
        TaskKind.Binary =>
            $"It catches {Value(Figure.Recall)} of the {Label(1)} rows by flagging {Value(Figure.Flagged)} of all rows.",
        TaskKind.Multiclass => $"It names the right class for {Value(Figure.Accuracy)} of the rows.",
        _ => $"It explains {Percent(_performance.Find(Figure.R2)!.Value)} of the variance in {assessment.Target}.",
    };

    private IEnumerable<string> Details()
    {
        if (assessment.Task == TaskKind.Regression)
        {
            yield return $"On average it is off by {Value(Figure.Mae)}. "
                + $"Always answering the mean is off by {Baseline(Figure.Mae)}.";
            yield break;
        }

        if (assessment.Threshold is { } threshold)
        {
            var aim = threshold is { RecallTarget: { } recall, Confidence: { } confidence }
                ? $", chosen to catch at least {Percent(recall)}"
                    + (threshold.Promised == true
                        ? $" with {Percent(confidence)} confidence"
                        : ", which so little data cannot promise")
                : "";
            yield return $"It flags a row from a probability of {Score(threshold.Value)}{aim}. "
                + $"{Value(Figure.Precision)} of its "
                + $"flags are right, against {Baseline(Figure.Precision)} for flagging at random.";
        }

        var commonest = _performance.PerClass.Index().MaxBy(entry => entry.Item.Rows).Index;
        yield return $"Its likeliest class is right for {Value(Figure.Accuracy)} of the rows. "
            + $"Always answering {Label(commonest)} "
            + $"is right for {Baseline(Figure.Accuracy)}.";
    }

    private string Method()
    {
        var rows = _performance.Basis == Basis.HeldOut
            ? $"Measured on {Count(_performance.Rows)} held-out rows that played no part in training."
            : $"Cross-validated on {Count(_performance.Rows)} rows. "
                + "They also chose the winner and the threshold, so new rows may do a little worse.";
        return $"{rows} Ranges are 95% intervals, resampled by {assessment.Split.By ?? "row"}.";
    }
}
