using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Features;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Selection;

/// <summary>
/// One data set under one recipe: its split, its candidates, and the way from their trials to a model. The same input
/// gives the same experiment in any process, and candidates may be cross-validated at once.
/// </summary>
internal sealed class Experiment
{
    private const int MaxSampleSize = 20_000;

    // These bound the memory and the time of one fit.
    private const int MaxRows = 800_000;
    private const double MaxFeatureValues = 25e6;
    private const double OutputsPerFeatureValue = 3;

    private readonly ISplitter _splitter;
    private readonly int _rowsThatFit;

    public Experiment(Dataset data, Recipe recipe)
    {
        Data = data;
        Recipe = recipe;
        _splitter = Splitters.For(data, recipe);
        Split = _splitter.HoldOut(data);
        Preconditions.CheckRows(Split);

        var sampled = Array.ConvertAll(
            Split.Train.SampleEvenly(MaxSampleSize), row => new TrainingRow(row, data.WeightOf(row), Block: 0));
        var sampleWithoutBlocks = new TrainingRows(data, sampled);
        Embeddings = EmbeddingPlan.For(recipe, sampleWithoutBlocks);
        var fitter = new EncoderFitter(recipe, sampleWithoutBlocks, Split.Train.Length)
        {
            Embeddings = Embeddings,
            IsByTime = Split.Times is not null,
        };
        var featuresPerRow = fitter.FeaturesPerRow();
        var work = Split.Train.Length * featuresPerRow * data.Target.Outputs;
        var portfolio = new Portfolio(data, Split.Train.Length, work);
        Candidates = ChooseCandidates(portfolio);
        Preconditions.CheckRecipe(recipe, Candidates, data.Target);

        Folds = _splitter.CreateFolds(Split, recipe.Folds ?? (NeedsValidation() ? portfolio.Folds : 0));
        Sample = new TrainingRows(data, Array.ConvertAll(sampled, row => row with { Block = Folds.BlockOf(row.Row) }));

        _rowsThatFit = RowsThatFit(featuresPerRow);
        Merged = Merge(Split, Folds);
        var mergesAcrossBlocks = Merged.Originals.Length >= MergedRows.MinRowsToMerge;
        Trainer = new CandidateTrainer(Split, fitter, mergesAcrossBlocks, recipe.Seed);
        CrossValidator = new CrossValidator(Merged.Rows, Folds, Trainer);
    }

    public Dataset Data { get; }

    public Recipe Recipe { get; }

    public Split Split { get; }

    public EmbeddingPlan Embeddings { get; }

    public IReadOnlyList<Candidate> Candidates { get; }

    public Folds Folds { get; }

    /// <summary>An even sample of the training rows, for checks that need no more.</summary>
    public TrainingRows Sample { get; }

    public MergedRows Merged { get; }

    public CandidateTrainer Trainer { get; }

    public CrossValidator CrossValidator { get; }

    /// <summary>A learner that fails gives a trial with the cause.</summary>
    public Trial CrossValidate(int candidate, CancellationToken cancellation)
    {
        try
        {
            Preconditions.CheckLearner(Candidates[candidate], Data.Target);
            return CrossValidator.Run(candidate, Candidates[candidate], cancellation);
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or OutOfMemoryException))
        {
            return Trial.Failed(candidate, failure.Message);
        }
    }

    /// <summary>Chooses the winner, fits it on all training rows, and only then looks at the held-out ones.</summary>
    public TrainedModel BuildFinalModel(IReadOnlyList<Trial> trials, CancellationToken cancellation)
    {
        trials = [.. trials.Select(trial => trial.IsCurrent ? trial : CrossValidate(trial.Candidate, cancellation))];
        var leaderboard = Folds.Count == 0
            ? Leaderboard.Of(Candidates[0])
            : Leaderboard.Rank(Candidates, trials, CrossValidator.Validated, Folds, withBlend: Recipe.Learners is null);
        return new FinalModelBuilder(this, EmbeddingPrice.AddTo(leaderboard, Embeddings, Sample)).Build(cancellation);
    }

    /// <summary>The training rows of another cut of the same data, ready to be fitted on.</summary>
    public TrainingRows RowsToFit(Split split) => Merge(split, _splitter.CreateFolds(split, count: 0)).Rows;

    private List<Candidate> ChooseCandidates(Portfolio portfolio)
    {
        if (Recipe.Learners is { } learners)
        {
            return [.. learners.SelectMany(Candidate.FromGrid).DistinctBy(candidate => candidate.ToString())];
        }

        var labels = Split.Train.Select(row => Data.Target.Values[row]);
        var withEmbeddings = Embeddings.Optional.Count > 0 ? portfolio.WithEmbeddings() : [];
        return [.. LogTarget.Extend(portfolio.Candidates, Data.Target.Task, labels), .. withEmbeddings];
    }

    private MergedRows Merge(Split split, Folds folds)
    {
        // Rows of different blocks cannot merge, so blocks are dealt only where something reads them.
        var needsBlocks = folds.Count > 0 || Candidates.Any(candidate => EncoderFitter.UsesLabels(candidate.View));
        return MergedRows.Of(split, needsBlocks ? folds.BlockOf : _ => 0, _rowsThatFit);
    }

    private bool NeedsValidation()
    {
        var needsCalibration = Data.Target.Task != TaskKind.Regression
            && Candidates[0].Learner.CalibrationPolicy == CalibrationPolicy.Always;
        return Candidates.Count > 1 || Split.Test.Length == 0 || Recipe.Escalate.Recall is not null || needsCalibration;
    }

    private int RowsThatFit(double featuresPerRow)
    {
        var costOfOutputs = Math.Max(1, Data.Target.Outputs / OutputsPerFeatureValue);
        return (int)Math.Min(MaxRows, MaxFeatureValues / featuresPerRow / costOfOutputs);
    }
}
