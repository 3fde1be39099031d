using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Ingestion.Parquet;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Ingestion;

/// <summary>
/// Looks through the head of a file for columns that could name groups of rows. Whether those rows share their
/// label is for <see cref="UndeclaredGroup"/> to find, once the recipe says what the label is.
/// </summary>
internal sealed class GroupColumnFinder(string[] names)
{
    private const int HeadRows = 10_000;
    private const int FewestGroups = 20;
    private const int MostColumns = 4;
    private const int MostPairs = 150;

    private readonly RowGroup _head = new([.. Enumerable.Range(0, names.Length)], HeadRows);

    public void Observe(TableReader table)
    {
        if (!_head.IsFull)
        {
            _head.Add(table);
        }
    }

    public List<GroupColumnCandidate> Find()
    {
        var evidence = Array.ConvertAll(names, _ => new ColumnStatistics());
        _head.Testify(evidence);
        return
        [
            .. Enumerable.Range(0, names.Length)
                .Where(column => CouldNameGroups(names[column], evidence[column]))
                .OrderByDescending(column => NameHints.IsIdentifier(names[column]))
                .ThenByDescending(column => evidence[column].Distinct)
                .Take(MostColumns)
                .Select(column => new GroupColumnCandidate(names[column], Pairs(_head.Chunks[column]))),
        ];
    }

    /// <summary>
    /// Rows of like size or date are alike for good reason, so quantities, dates and texts are no groups.
    /// </summary>
    private static bool CouldNameGroups(string name, ColumnStatistics column)
    {
        var isIdentifier = NameHints.IsIdentifier(name);
        var rowsInGroup = (double)column.Values / column.Distinct;
        return column.Distinct >= FewestGroups && rowsInGroup >= 1.1 && rowsInGroup <= (isIdentifier ? 500 : 20)
            && KindInference.Infer(name, column).Kind switch
            {
                ColumnKind.Category => isIdentifier || column.Numbers < column.Values / 2,
                ColumnKind.Number => isIdentifier && column.Wholes == column.Numbers,
                _ => false,
            };
    }

    private int[] Pairs(ColumnChunk chunk)
    {
        var counts = chunk.Tally();
        var previous = new int[chunk.Distinct];
        var pairs = new List<int[]>();
        for (var row = 0; row < chunk.Rows; row++)
        {
            var (code, line) = (chunk.Codes[row], _head.Lines[row]);
            var isSmall = counts[code] <= chunk.Rows / 10;
            if (previous[code] > 0 && isSmall && !CellReader.IsMissing(chunk.Text(code), ColumnKind.Category))
            {
                pairs.Add([previous[code], line]);
            }

            previous[code] = line;
        }

        var step = 1 + (pairs.Count / MostPairs);
        return [.. pairs.Where((_, index) => index % step == 0).SelectMany(pair => pair)];
    }
}
