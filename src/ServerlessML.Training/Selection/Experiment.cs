using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Features;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Selection;

internal sealed record TrainedModel(Model Model, Assessment Assessment);

/// <summary>
/// One data set under one recipe: its split, its candidates, and the way from their trials to a model. The same input
/// gives the same experiment in any process, and candidates may be tried at once.
/// </summary>
internal sealed class Experiment
{
    private const int FewestRows = 10;
    private const int MostSampled = 20_000;

    // These two bound the memory and the time of one fit.
    private const int MostRows = 800_000;
    private const double MostFeatureValues = 25e6;

    public Experiment(Dataset data, Recipe recipe)
    {
        (Data, Recipe, Split) = (data, recipe, new Split(data, recipe));
        CheckRows();

        var sampled = Array.ConvertAll(Split.Train.SampleEvenly(MostSampled), row => new TrainingRow(row, 1, 0));
        var fitter = new EncoderFitter(recipe, new TrainingRows(data, sampled), Split.Train.Length);
        var featuresPerRow = fitter.FeaturesPerRow();
        var portfolio =
            new Portfolio(data, Split.Train.Length, Split.Train.Length * featuresPerRow * data.Target.Outputs);
        Candidates =
            [.. recipe.Learners?.SelectMany(Candidate.From).DistinctBy(one => one.ToString()) ?? portfolio.Candidates];
        CheckCandidates();

        Folds = new Folds(recipe.Folds ?? (NeedsValidation() ? portfolio.Folds : 0));
        var mostRows =
            (int)Math.Min(MostRows, MostFeatureValues / featuresPerRow / Math.Max(1, data.Target.Outputs / 3.0));
        var sliceOf = Slices.Deal(data.Target, Split, Folds.Slices);
        Sample = new TrainingRows(data, Array.ConvertAll(sampled, row => row with { Block = sliceOf(row.Row) }));
        var needsSlices = Folds.Count > 0 || EncoderFitter.UsesLabels(Candidates[0].View);
        Merged = MergedRows.Of(data, Split, needsSlices ? sliceOf : _ => 0, mostRows);
        Trainer = new CandidateTrainer(Merged.Rows, Split, Folds, fitter, recipe.Seed);
    }

    public Dataset Data { get; }

    public Recipe Recipe { get; }

    public Split Split { get; }

    public IReadOnlyList<Candidate> Candidates { get; }

    public Folds Folds { get; }

    /// <summary>An even sample of the training rows, for checks that need no more.</summary>
    public TrainingRows Sample { get; }

    public MergedRows Merged { get; }

    public CandidateTrainer Trainer { get; }

    /// <summary>Cross-validates a candidate. A learner that fails gives a trial with the cause.</summary>
    public Trial CrossValidate(int candidate, CancellationToken cancellation)
    {
        try
        {
            return Suits(Candidates[candidate])
                ? Trainer.CrossValidate(candidate, Candidates[candidate], cancellation)
                : Trial.Failed(candidate, Unsuited(Candidates[candidate]));
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or OutOfMemoryException))
        {
            return Trial.Failed(candidate, failure.Message);
        }
    }

    /// <summary>Chooses the winner, fits it on all training rows, and only then looks at the held-out ones.</summary>
    public TrainedModel BuildFinalModel(IReadOnlyList<Trial> trials, CancellationToken cancellation)
    {
        var leaderboard = Folds.Count == 0
            ? Leaderboard.Of(Candidates[0])
            : Leaderboard.Rank(Candidates, trials, Trainer.Validated, Folds, withBlend: Recipe.Learners is null);
        return new FinalModelBuilder(this, leaderboard).Build(cancellation);
    }

    private bool Suits(Candidate candidate) => candidate.Method.Supports(Data.Target.Task);

    private string Unsuited(Candidate candidate)
    {
        var suited = LearnerCatalog.All.Where(learner => learner.Supports(Data.Target.Task))
            .Select(learner => learner.Name);
        var holds = Data.Target.Task == TaskKind.Regression ? "numbers" : "classes";
        return $"{candidate.Learner} cannot predict {Wording.Quote(Data.Target.Column)}, which holds {holds}. "
            + $"These can: {string.Join(", ", suited)}.";
    }

    private bool NeedsValidation() =>
        Candidates.Count > 1
        || Split.Test.Length == 0
        || Recipe.Escalate.Recall is not null
        || (Data.Target.Task != TaskKind.Regression && Candidates[0].Method.CalibrationPolicy == CalibrationPolicy.Always);

    private void CheckCandidates()
    {
        if (!Candidates.Any(Suits))
        {
            throw new InputException(Unsuited(Candidates[0]));
        }

        if (Data.Target.Task != TaskKind.Binary && (Recipe.Escalate.Recall ?? Recipe.Escalate.Threshold) is not null)
        {
            throw new InputException(
                $"\"recall\" and \"threshold\" need a target of two classes, "
                    + $"and {Wording.Quote(Data.Target.Column)} is not one. "
                + "Name the class to flag with \"positive\".");
        }
    }

    private void CheckRows()
    {
        var (target, train) = (Data.Target, Split.Train);
        var unit = Data.KeyColumn is { } key ? $"values of {Wording.Quote(key)}" : "different rows";
        int GroupsOf(IEnumerable<int> rows, int enough) =>
            rows.Select(row => Split.Groups[row]).Distinct().Take(enough).Count();

        if (GroupsOf(train, FewestRows) is var groups and < FewestRows)
        {
            throw new InputException(
                $"Too few rows: {Data.Count} are usable, which leaves {groups} {unit} to train on, "
                    + $"and {FewestRows} are needed.");
        }

        if (target.Task == TaskKind.Regression && train.All(row => target.Values[row] == target.Values[train[0]]))
        {
            throw new InputException(
                $"{Wording.Quote(target.Column)} has one value only in the training rows, so there is nothing to learn.");
        }

        var scarce = target.Classes.Where(
            (_, place) => GroupsOf(train.Where(row => target.Values[row] == place), 2) < 2)
            .ToList();
        if (scarce.Count > 0 && target.Classes.Count - scarce.Count < 2)
        {
            throw new InputException(
                $"Too few rows of class {Wording.Quote(scarce[0])} in {Wording.Quote(target.Column)}: "
                    + $"training needs at least 2 {unit} of each class.");
        }
    }
}
