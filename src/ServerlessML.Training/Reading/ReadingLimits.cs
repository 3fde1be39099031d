namespace ServerlessML.Training.Reading;

/// <summary>What a file may ask of us. Each lies well above real use and keeps memory bounded.</summary>
internal static class ReadingLimits
{
    public const int FieldBytes = 1 << 20;

    public const int RowBytes = 8 << 20;

    public const int Columns = 10_000;

    public const int Lines = 2_000_000_000;

    /// <summary>A workbook's shared strings are held in memory whole, so it has a ceiling as well as a ratio.</summary>
    public const long WorkbookBytes = 1L << 30;

    /// <summary>Rows times columns. One stray cell in a far corner would otherwise take minutes to reach.</summary>
    public const long SheetCells = 200_000_000;

    /// <summary>Real tables shrink 5 to 50 times; a file made to exhaust its reader shrinks a thousand times.</summary>
    public static long UnpackedBytes(long packedBytes) => (64 << 20) + (200 * packedBytes);
}
