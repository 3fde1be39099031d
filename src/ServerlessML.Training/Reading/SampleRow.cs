namespace ServerlessML.Training.Reading;

/// <summary>One row of a file's head, as some separator splits it.</summary>
internal sealed record SampleRow(int Line, string[] Cells, bool FollowsBlank)
{
    /// <summary>The number of cells that are not empty.</summary>
    public int Filled { get; } = Cells.Count(cell => cell.Length > 0);

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Extent { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}
