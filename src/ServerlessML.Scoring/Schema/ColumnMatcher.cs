namespace ServerlessML.Scoring.Schema;

/// <summary>Finds columns by name or alias, whatever the case, spacing and punctuation. Thread-safe.</summary>
internal sealed class ColumnMatcher
{
    public const int Absent = -1;

    private readonly int _count;
    private readonly Dictionary<string, (int Column, int Rank)>.AlternateLookup<ReadOnlySpan<char>> _exact;
    private readonly Dictionary<string, (int Column, int Rank)>.AlternateLookup<ReadOnlySpan<char>> _folded;

    public ColumnMatcher(IReadOnlyList<ColumnSpec> columns)
    {
        var exact = new Dictionary<string, (int Column, int Rank)>(StringComparer.Ordinal);
        var folded = new Dictionary<string, (int Column, int Rank)>(StringComparer.Ordinal);
        var names = columns
            .SelectMany((spec, column) => spec.Aliases.Prepend(spec.Name).Select((name, rank) => (name, column, rank)))
            .OrderBy(entry => entry.rank);
        foreach (var (name, column, rank) in names)
        {
            // The exact spelling keeps apart columns such as "Tax ($)" and "Tax (%)".
            exact.TryAdd(name, (column, 2 * rank));
            folded.TryAdd(ColumnName.Normalize(name), (column, (2 * rank) + 1));
        }

        _count = columns.Count;
        _exact = exact.GetAlternateLookup<ReadOnlySpan<char>>();
        _folded = folded.GetAlternateLookup<ReadOnlySpan<char>>();
    }

    /// <param name="rank">
    /// The lowest present wins: the column's own name, then its aliases in order, each as spelled before any other way.
    /// </param>
    public bool TryMatch(ReadOnlySpan<char> name, out int column, out int rank)
    {
        var found = _exact.TryGetValue(name, out var match)
            || (name.Length <= ColumnName.MaxLength
                && _folded.TryGetValue(ColumnName.Normalize(name, stackalloc char[name.Length]), out match));
        (column, rank) = match;
        return found;
    }

    /// <summary>For each column, its place in the header or <see cref="Absent"/>.</summary>
    public int[] Locate(IReadOnlyList<string> header)
    {
        var places = new int[_count];
        var best = new int[_count];
        Array.Fill(places, Absent);
        for (var place = 0; place < header.Count; place++)
        {
            if (TryMatch(header[place], out var column, out var rank)
                && (places[column] == Absent || rank < best[column]))
            {
                (places[column], best[column]) = (place, rank);
            }
        }

        return places;
    }
}
