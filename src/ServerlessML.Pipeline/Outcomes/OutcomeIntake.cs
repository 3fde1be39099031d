using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Outcomes;

/// <summary>What became of one outcome: it had an effect, or it was refused.</summary>
internal readonly record struct OutcomeResult(OutcomeEffect? Effect, Notice? Refusal);

/// <summary>Checks outcomes against their models, and stores the good ones. It is thread-safe.</summary>
internal sealed class OutcomeIntake(IStore store, ICaseStore cases, TimeProvider time)
{
    private readonly ModelRegistry _registry = new(store, time);

    /// <returns>A result for each request, in their order.</returns>
    /// <exception cref="IOException">The store or the database is away. It is safe to apply them all again.</exception>
    public async Task<IReadOnlyList<OutcomeResult>> ApplyAsync(
        IReadOnlyList<OutcomeRequest> requests, CancellationToken cancellation)
    {
        var results = requests.Select(request => new OutcomeResult(Effect: null, request.FindFault())).ToArray();
        var wellFormed = Enumerable.Range(0, requests.Count).Where(index => results[index].Refusal is null);
        foreach (var indexes in wellFormed.GroupBy(index => requests[index].Model!))
        {
            var ofModel = await ApplyOrRefuseAsync(indexes.Key, [.. indexes.Select(i => requests[i])], cancellation);
            foreach (var (index, result) in indexes.Zip(ofModel))
            {
                results[index] = result;
            }
        }

        var refused = results.Count(result => result.Refusal is not null);
        PipelineTelemetry.Outcomes.Add(results.Length - refused);
        PipelineTelemetry.RefusedOutcomes.Add(refused);
        return results;
    }

    private async Task<IEnumerable<OutcomeResult>> ApplyOrRefuseAsync(
        string name, List<OutcomeRequest> requests, CancellationToken cancellation)
    {
        try
        {
            var model = ModelName.Parse(name);
            return await ApplyAsync(model, await ReadPolicyAsync(model, cancellation), requests, cancellation);
        }
        catch (InputException refusal)
        {
            return RefuseAll(refusal.Notice);
        }
        catch (UnreadableException damage)
        {
            return RefuseAll(damage.Notice);
        }

        IEnumerable<OutcomeResult> RefuseAll(Notice cause) =>
            Enumerable.Repeat(new OutcomeResult(Effect: null, cause), requests.Count);
    }

    private async Task<ReviewPolicy> ReadPolicyAsync(ModelName model, CancellationToken cancellation)
    {
        var catalog = await _registry.FindAsync(model, cancellation);
        if (catalog?.Live is null)
        {
            throw new InputException(ScorerErrors.NoLiveVersion(model.ToString()));
        }

        var record = await _registry.VersionOf(model, catalog, version: null).ReadRecordAsync(cancellation);
        return ReviewPolicy.Of(record) ?? throw new InputException(CaseErrors.ReviewIsOff(model.ToString()));
    }

    private async Task<List<OutcomeResult>> ApplyAsync(
        ModelName model, ReviewPolicy policy, List<OutcomeRequest> requests, CancellationToken cancellation)
    {
        var outcomes = requests.ConvertAll(request => Read(request, policy.Labels));
        var effects = new Queue<OutcomeEffect>(
            await cases.ApplyAsync(model, [.. outcomes.OfType<CaseOutcome>()], policy.Lifetime, cancellation));
        return [.. requests.Zip(outcomes, ResultOf)];

        OutcomeResult ResultOf(OutcomeRequest request, CaseOutcome? outcome) => outcome is null
            ? new(Effect: null, OutcomeErrors.UnknownLabel(request.Label!, model.ToString(), policy.Labels.Classes))
            : new(effects.Dequeue(), Refusal: null);
    }

    /// <returns>Null when the model has no such label.</returns>
    private CaseOutcome? Read(OutcomeRequest request, LabelReader labels)
    {
        if (labels.Read(request.Label!, request.Format) is not { } label)
        {
            return null;
        }

        var given = request.Message?.Enqueued ?? time.GetUtcNow();
        return new CaseOutcome(
            request.Id!, new Outcome(label, given, request.By, request.Note, request.Message?.MessageId));
    }
}
