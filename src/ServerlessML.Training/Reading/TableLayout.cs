namespace ServerlessML.Training.Reading;

/// <summary>A file's separator and header row, and the sample of its head that they were detected from.</summary>
internal sealed record TableLayout(byte Separator, IReadOnlyList<SampleRow> Rows, int HeaderIndex)
{
    public SampleRow Header => Rows[HeaderIndex];

    public IEnumerable<SampleRow> Body => Rows.Skip(HeaderIndex + 1);
}
