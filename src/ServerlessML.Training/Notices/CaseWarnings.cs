using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

internal static class CaseWarnings
{
    public static Notice Unusable(int cases) => new(
        "unusableCases",
        new { cases },
        $"Left out {Wording.Count(cases, "reviewed case")} with none of the features, or with a label that is no "
        + "class.");
}
