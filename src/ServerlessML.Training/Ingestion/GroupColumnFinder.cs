using System.Text;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Ingestion.Parquet;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Ingestion;

/// <summary>
/// Looks through the head of a file for columns, or leading parts of ids, that could name groups of rows. Whether
/// those rows share their label is found later, once the recipe says what the label is.
/// </summary>
internal sealed class GroupColumnFinder(string[] names)
{
    private const int HeadRows = 10_000;
    private const int MinGroups = 20;
    private const int MaxCandidates = 4;
    private const int MaxPairs = 150;

    // The mean size of a group. Larger ones are categories, unless the column is named as an id.
    private const double MinGroupSize = 1.1;
    private const double MaxGroupSize = 20;
    private const double MaxGroupSizeOfIdentifier = 500;

    /// <summary>A value that more than one row in this many has is a placeholder, not a group.</summary>
    private const int PlaceholderRatio = 10;

    private static readonly string[] Separators = ["_", "-", ".", "/", ":", "|", "#", "~", "+"];

    private readonly RowGroup _head = new([.. Enumerable.Range(0, names.Length)], HeadRows);

    private Task<List<GroupColumnCandidate>>? _search;

    /// <summary>Once the head is complete, it is searched while the rest of the file is read.</summary>
    public void Observe(TableReader table)
    {
        if (_search is null)
        {
            _head.Add(table);
            _search = _head.IsFull ? Task.Run(Search) : null;
        }
    }

    public Task<List<GroupColumnCandidate>> FindAsync() => _search ?? Task.FromResult(Search());

    private List<GroupColumnCandidate> Search()
    {
        var statistics = Array.ConvertAll(names, _ => new ColumnStatistics());
        var chunks = _head.Encode(statistics);
        var columns = Enumerable.Range(0, names.Length)
            .OrderByDescending(column => NameHints.IsIdentifier(names[column]))
            .ThenByDescending(column => statistics[column].Distinct)
            .ToList();
        var wholeColumns = columns
            .Where(column => CouldNameGroups(names[column], statistics[column]))
            .Select(column => new GroupColumnCandidate(names[column], Pairs(chunks[column])));
        var leadingParts = columns
            .Where(column => CouldBeCompoundId(names[column], statistics[column]))
            .SelectMany(column => LeadingParts(names[column], chunks[column]));
        return [.. wholeColumns.Take(MaxCandidates), .. leadingParts.Take(MaxCandidates)];
    }

    private static bool HasGroupsUpTo(double maxGroupSize, long values, long distinct)
    {
        var groupSize = (double)values / distinct;
        return distinct >= MinGroups && groupSize >= MinGroupSize && groupSize <= maxGroupSize;
    }

    /// <summary>A decimal point splits a quantity too, so a column of numbers must be named as an id.</summary>
    private static bool CouldBeCompoundId(string name, ColumnStatistics column)
    {
        var hardlyRepeats = column.Count < MinGroupSize * column.Distinct;
        var holdsCodes = KindInference.Infer(name, column).Kind == ColumnKind.Category
            && column.Numbers + column.Dates < column.Count / 2;
        return hardlyRepeats && (holdsCodes || NameHints.EndsInId(name));
    }

    /// <summary>
    /// Rows of like size or date are alike for good reason, so quantities, dates and texts are no groups.
    /// </summary>
    private static bool CouldNameGroups(string name, ColumnStatistics column)
    {
        var isIdentifier = NameHints.IsIdentifier(name);
        var maxGroupSize = isIdentifier ? MaxGroupSizeOfIdentifier : MaxGroupSize;
        if (!HasGroupsUpTo(maxGroupSize, column.Count, column.Distinct))
        {
            return false;
        }

        return KindInference.Infer(name, column).Kind switch
        {
            ColumnKind.Category => isIdentifier || column.Numbers < column.Count / 2,
            ColumnKind.Number => isIdentifier && column.AllNumbersAreIntegers,
            _ => false,
        };
    }

    private IEnumerable<GroupColumnCandidate> LeadingParts(string name, ColumnChunk ids)
    {
        // A space also parts a person's names, which make no group.
        string[] separators = NameHints.EndsInId(name) ? [.. Separators, " "] : Separators;
        foreach (var separator in separators.Where(separator => ids.Dictionary.Contains((byte)separator[0])))
        {
            var parts = new ColumnChunk();
            for (var row = 0; row < ids.Rows; row++)
            {
                var part = IdParts.Before(Unicode.Trim(ids.Text(ids.Codes[row])), separator);
                parts.Add(Encoding.UTF8.GetBytes(part.ToString()));
            }

            if (HasGroupsUpTo(MaxGroupSizeOfIdentifier, ids.DistinctCount, parts.DistinctCount))
            {
                yield return new GroupColumnCandidate(name, Pairs(parts), separator);
            }
        }
    }

    /// <summary>An even sample of the pairs of successive rows that share a value, as line numbers.</summary>
    private int[] Pairs(ColumnChunk chunk)
    {
        var counts = chunk.ValueCounts();
        var previous = new int[chunk.DistinctCount];
        var pairs = new List<int[]>();
        for (var row = 0; row < chunk.Rows; row++)
        {
            var code = chunk.Codes[row];
            var line = _head.Lines[row];
            var isSmall = counts[code] <= chunk.Rows / PlaceholderRatio;
            if (previous[code] > 0 && isSmall && !CellReader.IsMissing(chunk.Text(code), ColumnKind.Category))
            {
                pairs.Add([previous[code], line]);
            }

            previous[code] = line;
        }

        var step = 1 + (pairs.Count / MaxPairs);
        return [.. pairs.Where((_, index) => index % step == 0).SelectMany(pair => pair)];
    }
}
