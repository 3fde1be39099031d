using System.Runtime.InteropServices;
using Microsoft.ML;
using Microsoft.ML.Trainers.FastTree;
using Microsoft.ML.Trainers.LightGbm;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>Runs one of ML.NET's two boosters and copies its trees out, so that scoring needs neither.</summary>
internal sealed record Boosting(int Trees, double Rate, int MaxDepth, int Leaves, int MinLeaf, double FeatureFraction)
{
    private const double RowFraction = 0.8;

    /// <summary>The library has no arm64 build, and needs an OpenMP runtime that slim images lack.</summary>
    public static bool HasLightGbm { get; } =
        NativeLibrary.TryLoad("lib_lightgbm", typeof(LightGbmBinaryTrainer).Assembly, searchPath: null, out _);

    public TreeEnsemble ByLightGbm(TrainingSet examples)
    {
        var context = new MLContext(examples.Seed);
        var data = MLNetData.Load(context, examples);
        if (examples.Task == TaskKind.Regression)
        {
            var options = new LightGbmRegressionTrainer.Options();
            Configure(options, examples);
            var model = context.Regression.Trainers.LightGbm(options).Fit(data).Model;
            return Copy(model.TrainedTreeEnsemble, examples, Link.Identity, scale: 1);
        }
        else
        {
            var options = new LightGbmBinaryTrainer.Options { Sigmoid = 1 };
            Configure(options, examples);
            var model = context.BinaryClassification.Trainers.LightGbm(options).Fit(data).Model;
            return Copy(model.SubModel.TrainedTreeEnsemble, examples, Link.Logit, -model.Calibrator.Slope);
        }
    }

    public TreeEnsemble ByFastTree(TrainingSet examples)
    {
        var context = new MLContext(examples.Seed);
        var data = MLNetData.Load(context, examples);
        if (examples.Task == TaskKind.Regression)
        {
            var options = new FastTreeRegressionTrainer.Options();
            Configure(options, examples);
            var model = context.Regression.Trainers.FastTree(options).Fit(data).Model;
            return Copy(model.TrainedTreeEnsemble, examples, Link.Identity, scale: 1);
        }
        else
        {
            var options = new FastTreeBinaryTrainer.Options();
            Configure(options, examples);
            var model = context.BinaryClassification.Trainers.FastTree(options).Fit(data).Model;
            return Copy(model.SubModel.TrainedTreeEnsemble, examples, Link.Logit, -model.Calibrator.Slope);
        }
    }

    private static TreeEnsemble Copy(RegressionTreeEnsemble source, TrainingSet examples, Link link, double scale)
    {
        var builder = new TreeEnsembleBuilder(outputs: 1);
        foreach (var (tree, weight) in source.Trees.Zip(source.TreeWeights))
        {
            // ML.NET writes a leaf as the complement of its place among the leaves.
            void CopyNode(int from, int to)
            {
                if (from < 0)
                {
                    builder.SetValue(to, 0, tree.LeafValues[~from] * weight);
                    return;
                }

                var left =
                    builder.Split(to, tree.NumericalSplitFeatureIndexes[from], tree.NumericalSplitThresholds[from]);
                CopyNode(tree.LeftChild[from], left);
                CopyNode(tree.RightChild[from], left + 1);
            }

            CopyNode(tree.NumberOfNodes == 0 ? ~0 : 0, builder.AddRoot());
        }

        return builder.Build(link, examples.Features.Width, scale, source.Bias * scale);
    }

    private void Configure<TOptions, TOutput, TTransformer, TModel>(
        LightGbmTrainerBase<TOptions, TOutput, TTransformer, TModel>.OptionsBase options,
        TrainingSet examples)
        where TOptions : LightGbmTrainerBase<TOptions, TOutput, TTransformer, TModel>.OptionsBase, new()
        where TTransformer : ISingleFeaturePredictionTransformer<TModel>
        where TModel : class
    {
        options.LabelColumnName = MLNetData.LabelColumn(examples);
        options.ExampleWeightColumnName = MLNetData.WeightColumn;
        options.NumberOfIterations = Trees;
        options.LearningRate = Rate;
        options.NumberOfLeaves = Leaves;
        options.MinimumExampleCountPerLeaf = MinLeaf;
        options.Booster = new GradientBooster.Options
        {
            MaximumTreeDepth = MaxDepth,
            FeatureFraction = FeatureFraction,
            SubsampleFraction = RowFraction,
            SubsampleFrequency = 1,
            L2Regularization = 3,
        };
        options.UseCategoricalSplit = false;
        options.HandleMissingValue = false;
        options.BatchSize = 1 << 16;
        options.Seed = examples.Seed;
        options.NumberOfThreads = 1;
        options.Deterministic = true;
        options.ForceRowWise = true;
    }

    private void Configure(BoostedTreeOptions options, TrainingSet examples)
    {
        options.LabelColumnName = MLNetData.LabelColumn(examples);
        options.ExampleWeightColumnName = MLNetData.WeightColumn;
        options.NumberOfTrees = Trees;
        options.LearningRate = Rate;
        options.NumberOfLeaves = Leaves;
        options.MinimumExampleCountPerLeaf = MinLeaf;
        options.FeatureFraction = FeatureFraction;
        options.Seed = examples.Seed;
        options.FeatureSelectionSeed = examples.Seed;
        options.NumberOfThreads = 1;

        // Transposing on disk is the default for a streamed view, and an instance has little of it.
        options.DiskTranspose = false;
    }
}
