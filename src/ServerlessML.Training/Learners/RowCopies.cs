using System.Runtime.InteropServices;
using ServerlessML.Scoring.Encodings;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Learners;

/// <summary>Turns copies of a row into a weight, and a weight back into copies.</summary>
internal static class RowCopies
{
    private const int DefaultMaxPieces = 20_000;

    /// <summary>Each distinct row once, where it first stood, with the summed weight of its copies.</summary>
    public static TrainingSet MergeCopies(this TrainingSet trainingSet)
    {
        var distinct =
            Factorization.Of(Enumerable.Range(0, trainingSet.Count).Select(row => new Row(trainingSet, row)));
        if (distinct.Count == trainingSet.Count)
        {
            return trainingSet;
        }

        var weights = new double[distinct.Count];
        foreach (var (row, code) in distinct.Codes.Index())
        {
            weights[code] += trainingSet.Weights[row];
        }

        return trainingSet.Take(distinct.FirstIndices, Array.ConvertAll(weights, weight => (float)weight));
    }

    /// <summary>
    /// For an algorithm that counts or samples rows, to which one heavy row is not the same as many light ones. A
    /// row of weight k becomes k rows of weight 1, or fewer and heavier ones where that would make too many. Weights
    /// with a mean under 1 are scaled up first, so that the rows never count as fewer than they are.
    /// </summary>
    /// <param name="maxPieces">About how many rows splitting may add, which bounds its cost under any weights.</param>
    public static TrainingSet SplitHeavyRows(this TrainingSet trainingSet, int maxPieces = DefaultMaxPieces)
    {
        var scale = Math.Max(1, 1 / trainingSet.MeanWeight);
        var pieceWeight = Math.Max(1, scale * trainingSet.TotalWeight / maxPieces);
        var rows = new List<int>(trainingSet.Count);
        var weights = new List<float>(trainingSet.Count);
        for (var row = 0; row < trainingSet.Count; row++)
        {
            var weight = scale * trainingSet.Weights[row];
            var pieces = Math.Max(1, (int)Math.Round(weight / pieceWeight));
            rows.AddRange(Enumerable.Repeat(row, pieces));
            weights.AddRange(Enumerable.Repeat((float)(weight / pieces), pieces));
        }

        return trainingSet.Take([.. rows], [.. weights]);
    }

    /// <summary>Equal to any row of the set that has the same features and label.</summary>
    private readonly record struct Row(TrainingSet Set, int Index)
    {
        private FeatureRow Features => Set.Features[Index];

        private double Label => Set.Labels[Index];

        public bool Equals(Row other) => Label == other.Label && Set.Features.AreSame(Index, other.Index);

        public override int GetHashCode()
        {
            var hash = new HashCode();
            hash.Add(Label);
            hash.AddBytes(MemoryMarshal.AsBytes(Features.Indices));
            hash.AddBytes(MemoryMarshal.AsBytes(Features.Values));
            return hash.ToHashCode();
        }
    }
}
