namespace ServerlessML.Scoring.Schema;

/// <summary>Finds columns by name or alias, whatever the case, spacing and punctuation. Thread-safe.</summary>
internal sealed class ColumnMatcher
{
    public const int Absent = -1;

    private readonly int _count;
    private readonly Dictionary<string, (int Column, int Rank)>.AlternateLookup<ReadOnlySpan<char>> _exact;
    private readonly Dictionary<string, (int Column, int Rank)>.AlternateLookup<ReadOnlySpan<char>> _normalized;

    public ColumnMatcher(IReadOnlyList<ColumnSpec> columns)
    {
        var exact = new Dictionary<string, (int Column, int Rank)>(StringComparer.Ordinal);
        var normalized = new Dictionary<string, (int Column, int Rank)>(StringComparer.Ordinal);
        var names = columns
            .SelectMany((spec, column) =>
                spec.Aliases.Prepend(spec.Name).Select((name, order) => (name, column, order)))
            .OrderBy(entry => entry.order);
        foreach (var (name, column, order) in names)
        {
            // The exact spelling keeps apart columns such as "Tax ($)" and "Tax (%)".
            var exactRank = 2 * order;
            exact.TryAdd(name, (column, exactRank));
            normalized.TryAdd(ColumnName.Normalize(name), (column, exactRank + 1));
        }

        _count = columns.Count;
        _exact = exact.GetAlternateLookup<ReadOnlySpan<char>>();
        _normalized = normalized.GetAlternateLookup<ReadOnlySpan<char>>();
    }

    /// <param name="rank">
    /// The lowest present wins: the column's own name, then its aliases in order, each as spelled before any other way.
    /// </param>
    public bool TryMatch(ReadOnlySpan<char> name, out int column, out int rank)
    {
        var found = _exact.TryGetValue(name, out var match);
        if (!found && name.Length <= ColumnName.MaxLength)
        {
            found = _normalized.TryGetValue(ColumnName.Normalize(name, stackalloc char[name.Length]), out match);
        }

        column = match.Column;
        rank = match.Rank;
        return found;
    }

    public bool Matches(ReadOnlySpan<char> name) => TryMatch(name, out _, out _);

    /// <summary>For each column, its index in the header or <see cref="Absent"/>.</summary>
    public int[] Locate(IReadOnlyList<string> header)
    {
        var indices = new int[_count];
        var bestRanks = new int[_count];
        Array.Fill(indices, Absent);
        for (var index = 0; index < header.Count; index++)
        {
            if (TryMatch(header[index], out var column, out var rank)
                && (indices[column] == Absent || rank < bestRanks[column]))
            {
                indices[column] = index;
                bestRanks[column] = rank;
            }
        }

        return indices;
    }
}
