using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>
/// Grows CART trees (Breiman et al., 1984) that minimise squared error, which for classes is the Gini impurity.
/// ML.NET's FastForest has neither a depth limit nor leaves for many classes.
/// </summary>
internal sealed class TreeGrower
{
    private readonly TrainingSet _trainingSet;
    private readonly TreeShape _shape;
    private readonly BinnedFeatures _binned;
    private readonly RowTarget[] _targets;
    private readonly Random _random;
    private readonly SplitFinder _splitFinder;
    private readonly TreeEnsembleBuilder _ensemble;

    public TreeGrower(TrainingSet trainingSet, TreeShape shape)
    {
        _trainingSet = trainingSet;
        _shape = shape;
        _binned = new BinnedFeatures(trainingSet.Features);
        _targets = new RowTarget[trainingSet.Count];
        _random = new Random(trainingSet.Seed);
        _splitFinder = new SplitFinder(_binned, _targets, trainingSet.Outputs, shape, _random);
        _ensemble = new TreeEnsembleBuilder(trainingSet.Outputs);
    }

    /// <summary>Grows trees whose predictions are averaged.</summary>
    /// <param name="bootstrapSize">The rows to draw with replacement for each tree; null gives each every row.</param>
    public TreeEnsemble Grow(int treeCount, int? bootstrapSize)
    {
        var timesDrawn = new int[_trainingSet.Count];
        for (var tree = 0; tree < treeCount; tree++)
        {
            DrawRows(timesDrawn, bootstrapSize);
            var rows = Enumerable.Range(0, timesDrawn.Length).Where(row => timesDrawn[row] > 0).ToArray();
            foreach (var row in rows)
            {
                _targets[row] = TargetOf(row, timesDrawn[row]);
            }

            GrowNode(_ensemble.AddRoot(), rows, depth: 0);
        }

        return _ensemble.Build(Link.Identity, _trainingSet.Features.Width, scale: 1.0 / treeCount);
    }

    /// <summary>Moves the rows that go left to the front, and counts them: Lomuto's partition, branch-free.</summary>
    private static int Partition(Span<int> rows, byte[] bins, int lastLeftBin)
    {
        var leftCount = 0;
        for (var index = 0; index < rows.Length; index++)
        {
            var row = rows[index];
            rows[index] = rows[leftCount];
            rows[leftCount] = row;
            leftCount += bins[row] <= lastLeftBin ? 1 : 0;
        }

        return leftCount;
    }

    private void DrawRows(int[] timesDrawn, int? bootstrapSize)
    {
        if (bootstrapSize is null)
        {
            Array.Fill(timesDrawn, 1);
            return;
        }

        Array.Clear(timesDrawn);
        for (var draw = 0; draw < bootstrapSize; draw++)
        {
            timesDrawn[_random.Next(timesDrawn.Length)]++;
        }
    }

    private RowTarget TargetOf(int row, int timesDrawn)
    {
        var label = _trainingSet.Labels[row];
        var weight = timesDrawn * _trainingSet.Weights[row];
        return _trainingSet.Task == TaskKind.Multiclass
            ? new RowTarget(Output: (int)label, WeightedValue: weight, weight)
            : new RowTarget(Output: 0, WeightedValue: label * weight, weight);
    }

    private void GrowNode(int node, Span<int> rows, int depth)
    {
        var labels = _trainingSet.Labels;
        Span<double> sums = stackalloc double[_trainingSet.Outputs + 1];
        var isPure = true;
        foreach (var row in rows)
        {
            var target = _targets[row];
            sums[target.Output] += target.WeightedValue;
            sums[^1] += target.Weight;
            isPure &= labels[row] == labels[rows[0]];
        }

        var weight = sums[^1];
        var mustBeLeaf = isPure || depth == _shape.MaxDepth || weight < 2 * _shape.MinLeaf;
        if (mustBeLeaf || _splitFinder.Find(rows, sums) is not { } split)
        {
            for (var output = 0; output < _trainingSet.Outputs; output++)
            {
                _ensemble.SetValue(node, output, sums[output] / weight);
            }

            return;
        }

        var leftCount = Partition(rows, _binned.Bins[split.Feature], split.LastLeftBin);
        var threshold = _binned.Edges[split.Feature][split.LastLeftBin];
        var leftChild = _ensemble.Split(node, split.Feature, threshold);
        GrowNode(leftChild, rows[..leftCount], depth + 1);
        GrowNode(leftChild + 1, rows[leftCount..], depth + 1);
    }
}
