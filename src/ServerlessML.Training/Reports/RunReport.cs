using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Profiling;
using ServerlessML.Training.Promotion;
using static ServerlessML.Scoring.Notices.Wording;
using static ServerlessML.Training.Evaluation.MetricText;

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
        var series = assessment.TargetContains is null
            ? [.. profile.Series.Select(one => one.Name)]
            : assessment.ClassLabels();
        return Page.Render($"{model}, version {version}", $"""
            <header><h1>{model} <small>version {version}</small></h1>
            <p>Predicts {question} from {columns}. Winner: {assessment.Winner}.</p></header>
            {new VerdictSection(assessment, gate).Render()}
            {new ModelSection(assessment).Render()}
            {new DataSection(profile, series).Render()}
            <footer>{assessment.DescribeRows()} Files: {Wording.List(files)}.</footer>
            """);
    }

    /// <summary>The data half alone.</summary>
    public static string RenderProfile(
        string file, DataProfile profile, IReadOnlyList<Notice> warnings) => Page.Render(file, $"""
        <header><h1>{file}</h1><p>{Count(profile.Rows)} rows, {Count(profile.Columns.Count)} columns.</p></header>
        {Page.Warnings([.. warnings.Select(warning => warning.Text)])}
        {new DataSection(profile, [.. profile.Series.Select(one => one.Name)]).Render()}
        """);
}
