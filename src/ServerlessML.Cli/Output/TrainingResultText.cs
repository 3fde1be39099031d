using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Reports;
using static ServerlessML.Cli.Output.Formats;

namespace ServerlessML.Cli.Output;

/// <summary>What <c>train</c> prints for a person. The report has the rest.</summary>
internal static class TrainingResultText
{
    private const int MaxClassesInMatrix = 6;
    private const int MaxImportancesShown = 5;

    public static void Write(Terminal terminal, TrainingResult result)
    {
        var assessment = result.Version.Assessment;
        WriteLeaderboard(terminal, assessment);
        WriteMetrics(terminal, assessment);
        PeriodsText.Write(terminal, assessment.Performance, assessment.Task, "Period");
        WriteConfusion(terminal, assessment);
        WriteNote(terminal, TimeSplitText.Of(assessment)?.Served);
        WriteCoefficients(terminal, assessment);
        if (assessment.Importances.Count > 1)
        {
            var columns =
                assessment.Importances.Take(MaxImportancesShown).Select(item => $"{item.Column} {item.Share:0%}");
            var suffix = TimeSplitText.ServedSuffix(assessment);
            terminal.WriteParagraph($"What matters most{suffix}: {string.Join(", ", columns)}.");
        }

        WriteVerdict(terminal, result);
    }

    public static void WriteLeaderboard(Terminal terminal, Assessment assessment)
    {
        terminal.WriteParagraph(assessment.DescribeRows());
        terminal.WriteLine();
        WriteNote(terminal, TableRows.LeaderboardNote(assessment));
        string[] headings =
        [
            "Learner",
            MetricText.NameOf(assessment.RankingMetric),
            "Spread",
            .. TableRows.ScoringTimeCell(assessment, "Scoring"),
            "Settings",
        ];
        var rows = assessment.Leaderboard.Select(string[] (entry) =>
        [
            entry.Learner,
            Score(entry.Score),
            Score(entry.Spread),
            .. TableRows.ScoringTimeCell(assessment, entry.DescribePrice()),
            TableRows.SettingsOrError(entry),
        ]);
        terminal.WriteTable(headings, rows);
        terminal.WriteLine();
    }

    public static void WriteVerdict(Terminal terminal, TrainingResult result)
    {
        var run = result.Run;
        var assessment = result.Version.Assessment;
        if (assessment.Threshold is { } threshold)
        {
            var aim = threshold.RecallTarget is { } recall ? $", chosen to catch {recall:0.#%} of them" : "";
            var positiveClass = assessment.ClassLabels()[1];
            var subject = assessment.Split.Time is null ? "It" : "The served version";
            terminal.WriteParagraph(
                $"{subject} escalates a row when the probability that {assessment.Target} is '{positiveClass}' is "
                + $"{Score(threshold.Value)} or more{aim}.");
        }

        if (result.Unchanged)
        {
            terminal.WriteParagraph($"Nothing was trained: these files and this recipe made version {run.Version}.");
        }

        var state = run.Promoted == true ? "live" : "NOT live";
        terminal.WriteParagraph($"Version {run.Version} of {run.Model} ({assessment.Winner}) is {state}. {run.Reason}");
        if (run.Promoted != true)
        {
            terminal.WriteLine($"To serve it all the same: serverlessml promote {run.Model} {run.Version}");
        }

        if (run.Rejected is not null)
        {
            terminal.WriteLine($"Rejected rows: {run.Rejected}");
        }

        terminal.WriteLine($"Report: {run.Report}");
    }

    private static void WriteNote(Terminal terminal, string? note)
    {
        if (note is not null)
        {
            terminal.WriteParagraph(note);
            terminal.WriteLine();
        }
    }

    private static void WriteMetrics(Terminal terminal, Assessment assessment)
    {
        WriteNote(terminal, TimeSplitText.Of(assessment)?.Tested);
        var performance = assessment.Performance;
        var basis = performance.Basis == EvaluationBasis.HeldOut ? "Held out" : "Cross-validated";
        terminal.WriteTable(
            [basis, "Model", "95% interval", "Without a model"], performance.Metrics.Select(TableRows.OfMetric));
        terminal.WriteLine();
    }

    private static void WriteConfusion(Terminal terminal, Assessment assessment)
    {
        var labels = assessment.ClassLabels();
        if (TableRows.AtThreshold(assessment) is { } point)
        {
            // Counts by the likeliest class would contradict the recall above, which is that at the threshold.
            var falseAlarms = Wording.Count(point.FalsePositives, "false alarm");
            string[][] rows =
            [
                [labels[1], $"{Count(point.TruePositives)} caught", $"{Count(point.FalseNegatives)} missed"],
                [labels[0], falseAlarms, $"{Count(point.TrueNegatives)} rightly passed"],
            ];
            terminal.WriteTable(["Actual", "Flagged", "Passed"], rows);
            terminal.WriteLine();
        }
        else if (labels.Count is > 0 and <= MaxClassesInMatrix)
        {
            var rows = labels.Zip(assessment.Performance.Confusion, ConfusionRow);
            terminal.WriteTable(["Actual \\ likeliest", .. labels], rows);
            terminal.WriteLine();
        }
    }

    private static string[] ConfusionRow(string actual, IReadOnlyList<int> counts) =>
        [actual, .. counts.Select(count => Count(count))];

    private static void WriteCoefficients(Terminal terminal, Assessment assessment)
    {
        if (assessment is { Glm: { } glm, Coefficients: { } coefficients })
        {
            terminal.WriteTable(
                [$"Term{TimeSplitText.ServedSuffix(assessment)}", "Estimate", "Std. error", glm.Test, "p"],
                coefficients.Select(term => new[]
                {
                    term.Term,
                    Quantity(term.Estimate),
                    Quantity(term.StdError),
                    Quantity(term.Statistic),
                    Quantity(term.PValue),
                }));
            terminal.WriteParagraph(
                $"Family {glm.Family}, link {glm.Link}. Deviance {Quantity(glm.Deviance)} "
                + $"(null {Quantity(glm.NullDeviance)}), AIC {Quantity(glm.Aic)}.");
            terminal.WriteLine();
        }
    }
}
