namespace ServerlessML.Training.Splitting;

/// <param name="Count">0 for no validation, and 1 for a single split that validates on a fifth of the rows.</param>
internal readonly record struct Folds(int Count)
{
    /// <summary>At least ten, so that target rates learned inside a fold still see most of its rows.</summary>
    public int Slices => Parts * (int)Math.Ceiling(10.0 / Parts);

    private int Parts => Count <= 1 ? 5 : Count;

    public int FoldOf(TrainingRow row) => row.Block % Parts;

    /// <summary>Whether some fold validates on the row.</summary>
    public bool Validate(TrainingRow row) => FoldOf(row) < Count;
}
