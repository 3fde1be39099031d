using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>The first of the rows that a notice counts.</summary>
/// <param name="Column">Empty when the cause lies in no one column.</param>
/// <param name="Reason">From <see cref="RowReasons"/>.</param>
internal sealed record RowExample(string File, int Line, string Column, string Reason)
{
    public override string ToString() => $"{Wording.Place(File, Line, Column)}: {Reason}";
}
