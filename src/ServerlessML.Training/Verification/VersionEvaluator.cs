using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Selection;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Verification;

/// <summary>Measures a trained version on labelled files.</summary>
/// <param name="trainingFiles">The content hashes of the files that it was trained on.</param>
internal sealed class VersionEvaluator(TrainedModel version, Recipe recipe, IReadOnlySet<string> trainingFiles)
{
    public async Task<VersionEvaluation> EvaluateAsync(IEnumerable<string> oldestFirst, CancellationToken cancellation)
    {
        var toIngest = LabelledRowsLoader.RecipeToIngest(recipe, version.Model);
        var files = new List<LocalFile>();
        try
        {
            foreach (var path in oldestFirst)
            {
                files.Add(await LocalFile.IngestAsync(path, toIngest, cancellation));
            }

            // As in training, the same bytes count once, in the later of their places.
            var sources = files.Select(file => file.Source).Reverse().DistinctBy(source => source.File.ContentHash);
            return await EvaluateAsync([.. sources.Reverse()], toIngest, cancellation);
        }
        finally
        {
            foreach (var file in files)
            {
                await file.DisposeAsync();
            }
        }
    }

    /// <summary>The recipe's time, or else the date that the model leans on most.</summary>
    private Timeline? TimelineOf(Dataset data)
    {
        var dates =
            from importance in version.Assessment.Importances
            join column in data.Features.OfType<NumericColumn>() on importance.Column equals column.Spec.Name
            where column.Spec.Kind == ColumnKind.Datetime
            select new Timeline(column.Spec.Name, IsDate: true, column.Values);
        return dates.Prepend(data.Timeline).FirstOrDefault(times => times?.Values.Any(double.IsFinite) == true);
    }

    private async Task<VersionEvaluation> EvaluateAsync(
        List<IngestedSource> sources, Recipe ingestedBy, CancellationToken cancellation)
    {
        var data = await new LabelledRowsLoader(version, ingestedBy, sources).LoadAsync(cancellation);

        // On a thread of its own, so that a cancellation need not wait for the last row.
        var measuring = Task.Run(() => Measure(data, sources.ConvertAll(source => source.File)), cancellation);
        return await measuring.WaitAsync(cancellation);
    }

    private VersionEvaluation Measure(Dataset data, List<IngestedFile> files)
    {
        var (model, training) = version;
        var rows = Enumerable.Range(0, data.Count).ToArray();
        var split = new Split(data, RowIdentities.Of(data, recipe.Seed), Train: [], rows, training.Split);
        var test = TestRows.Of(RowPredictor.Predict(model.Blend, data.Features, split, rows), split, rows);
        var performance = Evaluator.Evaluate(test, training.Classes, model.Threshold, EvaluationBasis.HeldOut);
        var timeline = TimelineOf(data);
        if (timeline is not null)
        {
            var periods = Evaluator.MeasureByPeriod(test, timeline.Values, timeline.IsDate, model.Threshold);
            performance = performance with { Periods = periods };
        }

        var promise = PromiseCheck.Judge(training, performance);
        Notice[] warnings = [.. data.Warnings, .. WarningsOfTrainingRows(split, files)];
        return new(training, model.Threshold, data.Rows, performance, timeline?.Column, promise, warnings);
    }

    private IEnumerable<Notice> WarningsOfTrainingRows(Split split, List<IngestedFile> files)
    {
        var known = files.FindAll(file => trainingFiles.Contains(file.ContentHash));
        if (known.Count > 0)
        {
            yield return EvaluationWarnings.TrainedOnFiles(known.Names());
        }

        if (known.Count < files.Count && version.LearnedRows?.EstimateShareLearned(split) is { } share)
        {
            yield return EvaluationWarnings.TrainedOnRows(share);
        }
    }
}
