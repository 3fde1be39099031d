using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Datasets;

/// <summary>The loaders of a data set's labels, features, times and weights.</summary>
internal sealed class DatasetColumns
{
    private readonly ColumnPlan? _time;
    private readonly NumericLoader? _times;

    public DatasetColumns(ColumnRoles roles, List<ColumnPlan> features, int capacity)
    {
        Labels = TargetBuilder.LoaderFor(roles.Target, capacity);
        Features = features.ConvertAll(plan => ColumnLoader.For(plan, capacity));
        Weights = roles.Weight is { } weight ? new WeightLoader(weight, capacity) : null;
        _time = roles.Time;
        if (_time is not null)
        {
            // Dates are slow to parse, so a time that is also a feature is loaded once.
            var feature = Features.OfType<NumericLoader>().FirstOrDefault(loader => loader.Plan.ReadsLike(_time));
            _times = feature ?? new NumericLoader(_time, capacity);
        }
    }

    public ColumnLoader Labels { get; }

    public List<ColumnLoader> Features { get; set; }

    public WeightLoader? Weights { get; }

    public IEnumerable<ColumnLoader> FeaturesAndTimes => _times is null ? Features : Features.Union([_times]);

    public List<ColumnLoader> All =>
        Weights is null ? [Labels, .. FeaturesAndTimes] : [Labels, .. FeaturesAndTimes, Weights.Column];

    /// <summary>The columns that would be held in memory.</summary>
    public static List<ColumnPlan> PlansOf(ColumnRoles roles, List<ColumnPlan> features)
    {
        var time = roles.Time is null || features.Exists(roles.Time.ReadsLike) ? null : roles.Time;
        return [.. features, .. new[] { roles.Target, time, roles.Weight }.OfType<ColumnPlan>()];
    }

    public Timeline? FinishTimeline(RowLedger ledger) => _time is null || _times is null
        ? null
        : new Timeline(_time.Spec.Name, _time.Spec.Kind == ColumnKind.Datetime, _times.Finish(ledger).Values);
}
