using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Datasets;

internal enum RejectionKind
{
    /// <summary>Broken, or with a value that is not of its column's kind. Too many of these fail the run.</summary>
    Unreadable,
    Unlabelled,
    Incomplete,
    ZeroWeight,

    /// <summary>With a label that is none of a trained version's classes.</summary>
    UnknownLabel,
}

/// <summary>Why a row is not used. Rows with the same cause share one.</summary>
/// <param name="Reason">From <see cref="RowReasons"/>.</param>
internal sealed record Rejection(RejectionKind Kind, string Column, string Reason);
