using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Verification;

/// <summary>Makes a version's target of a loaded column, and sets aside the rows that cannot be measured.</summary>
internal sealed class TargetReader(Assessment assessment, TargetSpec? spec, RowLedger ledger, List<Notice> warnings)
{
    private readonly Rejection _unlabelled = new(RejectionKind.Unlabelled, assessment.Target, RowReasons.MissingLabel);

    /// <summary>Has a value for every loaded row, which means nothing for one that the ledger does not keep.</summary>
    public Target Read(ColumnLoader labels)
    {
        ledger.Reject(labels.Faults, rejectedCsv: null);
        foreach (var row in Enumerable.Range(0, labels.Count).Where(labels.IsMissing))
        {
            ledger.Reject(row, _unlabelled);
        }

        var values = labels is CodedLoader coded ? Classify(coded) : ((NumericLoader)labels).Values;
        return new Target(assessment.Target, assessment.Task, assessment.Classes, values);
    }

    private double[] Classify(CodedLoader labels)
    {
        var matches = labels.Spellings.Select(new ClassMatcher(assessment, spec).Match).ToArray();
        var rejections = labels.Spellings.Zip(matches, RejectionOf).ToArray();
        var values = new double[labels.Count];
        foreach (var row in Enumerable.Range(0, labels.Count).Where(row => !labels.IsMissing(row)))
        {
            var code = labels.Values[row];
            values[row] = matches[code].Class ?? double.NaN;
            if (rejections[code] is { } rejection)
            {
                ledger.Reject(row, rejection);
            }
        }

        warnings.AddRange(WarningsOfNewLabels(labels.Spellings.Zip(matches)));
        return values;
    }

    /// <summary>One for each class that labels which training never met were counted as.</summary>
    private IEnumerable<Notice> WarningsOfNewLabels(IEnumerable<(string Label, ClassMatch Match)> labels) =>
        from entry in labels
        where entry.Match is { IsNew: true, Class: not null }
        group entry.Label by assessment.ClassLabels()[entry.Match.Class!.Value] into ofClass
        select EvaluationWarnings.NewLabels(assessment.Target, [.. ofClass], countedAs: ofClass.Key);

    private Rejection? RejectionOf(string label, ClassMatch match) => match switch
    {
        { Class: not null } => null,
        { IsMissing: true } => _unlabelled,
        _ => new(RejectionKind.UnknownLabel, assessment.Target, RowReasons.UnknownLabel(label, assessment.Classes)),
    };
}
