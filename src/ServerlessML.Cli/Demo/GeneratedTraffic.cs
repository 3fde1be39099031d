using ServerlessML.Training.Reading;

namespace ServerlessML.Cli.Demo;

/// <summary>A made-up message, and what is true of it.</summary>
internal sealed record GeneratedMessage(IReadOnlyDictionary<string, string> Data, bool IsPositive);

/// <summary>Makes up one model's messages: at first rows of its sample, and then ever more of a new kind.</summary>
internal abstract class GeneratedTraffic
{
    private const int Seed = 1906;
    private const int MessagesBeforeDrift = 1_200;
    private const int MessagesToFullDrift = 300;

    private readonly Queue<Dictionary<string, string>> _unusedRows = [];
    private int _count;

    protected GeneratedTraffic(string samplePath)
    {
        using var file = File.OpenRead(samplePath);
        using var table = TableReader.Open(file, Path.GetFileName(samplePath), expected: []);
        while (table.Read())
        {
            SampleRows.Add(table.Header.Names.Index()
                .ToDictionary(column => column.Item, column => table.GetString(column.Index)));
        }
    }

    protected Random Random { get; } = new(Seed);

    protected List<Dictionary<string, string>> SampleRows { get; } = [];

    /// <summary>The share of the messages that are of the new kind in the end.</summary>
    protected abstract double NewShare { get; }

    public GeneratedMessage Next()
    {
        var drift = Math.Clamp((double)(_count - MessagesBeforeDrift) / MessagesToFullDrift, 0, 1);
        _count++;
        return Random.NextDouble() < drift * NewShare ? NextOfNewKind() : NextAsInSample();
    }

    protected abstract GeneratedMessage NextAsInSample();

    protected abstract GeneratedMessage NextOfNewKind();

    /// <summary>No row comes again before all have come, so that an inbox does not show one twice.</summary>
    protected Dictionary<string, string> NextSampleRow()
    {
        if (_unusedRows.Count == 0)
        {
            var rows = SampleRows.ToArray();
            Random.Shuffle(rows);
            Array.ForEach(rows, _unusedRows.Enqueue);
        }

        return _unusedRows.Dequeue();
    }

    protected T Pick<T>(IReadOnlyList<T> choices) => choices[Random.Next(choices.Count)];
}
