using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Profiling;
using ServerlessML.Training.Promotion;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Training.Reports;

/// <summary>The pages that the product writes.</summary>
internal static class RunReport
{
    public static string Render(
        string model,
        int version,
        IReadOnlyList<string> files,
        Assessment assessment,
        DataProfile profile,
        GateDecision gate)
    {
        var question = assessment.TargetContains is { } word
            ? $"whether {assessment.Target} contains “{word}”"
            : assessment.Target;
        var columns = assessment.Features is [var only] ? only : $"{assessment.Features.Count} columns";
        var seriesNames = assessment.TargetContains is null ? SeriesNames(profile) : assessment.ClassLabels();
        return Page.Render($"{model}, version {version}", $"""
            <header><h1>{model} <small>version {version}</small></h1>
            <p>Predicts {question} from {columns}. Winner: {assessment.Winner}.</p></header>
            {new VerdictSection(assessment, gate).Render()}
            {new ModelSection(assessment).Render()}
            {new DataSection(profile, seriesNames).Render()}
            <footer>{assessment.DescribeRows()} Files: {List(files)}.</footer>
            """);
    }

    /// <summary>The data half alone.</summary>
    public static string RenderProfile(string file, DataProfile profile, IReadOnlyList<Notice> warnings) =>
        Page.Render(file, $"""
            <header><h1>{file}</h1>
            <p>{Count(profile.Rows, "row")}, {Count(profile.Columns.Count, "column")}.</p></header>
            {Page.Warnings([.. warnings.Select(warning => warning.Text)])}
            {new DataSection(profile, SeriesNames(profile)).Render()}
            """);

    private static List<string> SeriesNames(DataProfile profile) => [.. profile.Series.Select(series => series.Name)];
}
