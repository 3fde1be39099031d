using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Datasets;

/// <summary>The usable rows of a model's files, typed and in memory.</summary>
internal sealed record Dataset(IReadOnlyList<Column> Features, Target Target)
{
    public int Count => Target.Values.Length;

    /// <summary>
    /// A stable hash of each row's group, or else of its id; 0 for a row with neither. Null when the recipe names
    /// neither, or no file has them.
    /// </summary>
    public ulong[]? Keys { get; init; }

    /// <summary>The column that <see cref="Keys"/> come from.</summary>
    public string? KeyColumn { get; init; }

    /// <summary>Null when the recipe names no time, or no file has it.</summary>
    public Timeline? Timeline { get; init; }

    /// <summary>How many rows each one counts as, always above zero. Null when all count as one.</summary>
    public float[]? Weights { get; init; }

    /// <summary>Where each file's rows lie, the oldest file first.</summary>
    public IReadOnlyList<FileRows> Files { get; init; } = [];

    /// <summary>Null unless labelled cases follow the files' rows.</summary>
    public CaseRows? Cases { get; init; }

    public RowCounts Rows { get; init; } = new();

    public IReadOnlyList<Notice> Warnings { get; init; } = [];

    public float WeightOf(int row) => Weights?[row] ?? 1;

    public bool IsCase(int row) => row >= Cases?.Start;

    /// <summary>False for a case that is no part of a sample, which would bias any figure or threshold.</summary>
    public bool IsRepresentative(int row) => !IsCase(row) || Cases!.MissWeightOf(row) is not null;
}

/// <summary>The rows of a data set that came from one file.</summary>
/// <param name="End">The row after its last.</param>
internal sealed record FileRows(string Name, int Start, int End)
{
    public bool Holds(int row) => row >= Start && row < End;
}

/// <summary>What is to be predicted.</summary>
/// <param name="Classes">In the user's spelling; of two, the positive one is second. Empty for regression.</param>
/// <param name="Values">For each row, the index of its class in <paramref name="Classes"/>, or its number.</param>
internal sealed record Target(string Column, TaskKind Task, IReadOnlyList<string> Classes, double[] Values)
{
    /// <summary>How many numbers a prediction takes: one, or one for each of many classes.</summary>
    public int Outputs => Task == TaskKind.Multiclass ? Classes.Count : 1;

    /// <summary>The labels as the rows spell them, the commonest first. Null for regression.</summary>
    public IReadOnlyList<KnownLabel>? Labels { get; init; }

    /// <summary>For each class, its rows.</summary>
    public int[] CountByClass()
    {
        var counts = new int[Classes.Count];
        foreach (var label in Values)
        {
            counts[(int)label]++;
        }

        return counts;
    }

    /// <summary>
    /// What one output should be for a row: its value, or among many classes whether it is of that one.
    /// </summary>
    public double OutputOf(int row, int output)
    {
        var isOfClass = Values[row] == output ? 1 : 0;
        return Task == TaskKind.Multiclass ? isOfClass : Values[row];
    }
}

/// <summary>Every row that was read is counted once: under one of the other headings, or in the data set.</summary>
internal sealed record RowCounts
{
    public long Read { get; init; }

    /// <summary>
    /// Broken, without a label or weight, or dropped for a missing value. Each is stored with its line and reason.
    /// </summary>
    public long Rejected { get; init; }

    /// <summary>Replaced by a later row with the same id.</summary>
    public long Superseded { get; init; }

    /// <summary>Left out of a sample that keeps memory bounded.</summary>
    public long SampledOut { get; init; }
}
