using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Integration.Tests.Cases;

/// <summary>What the tests of a case store share: a clock, a model, and short ways to make and read cases.</summary>
public abstract class CaseStoreFixture
{
    private protected const int SummariesKept = 20;

    private protected static readonly ModelName Model = ModelName.Parse("tickets");
    private protected static readonly TimeSpan Lifetime = TimeSpan.FromDays(30);

    private protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private protected FakeTimeProvider Time { get; } = new();

    private protected DateTimeOffset Now => Time.GetUtcNow();

    private protected ICaseStore Store => field ??= Open();

    private protected Inbox Inbox => new(Store, Time);

    /// <summary>Another client of the same cases, as a second process would have.</summary>
    private protected abstract ICaseStore Open();

    private protected static string[] Ids(int count) => [.. Enumerable.Range(0, count).Select(index => $"c{index}")];

    /// <summary>It is escalated from a probability of one half.</summary>
    private protected Case Scored(string id, double probability = 0.9, string text = "hello")
    {
        var escalate = probability >= 0.5;
        var summary = new CaseSummary(Now, 3, true, probability, escalate ? "yes" : "no", escalate, false, 0.05);
        var data = JsonSerializer.SerializeToUtf8Bytes(new { text });
        var result = Encoding.UTF8.GetBytes("""{"warningCodes":["unseenCategory"]}""");
        return new Case(id, summary, data, result, probability, Now + Lifetime);
    }

    private protected Case Unscored(string id)
    {
        var summary = new CaseSummary(Now, 3, false, 0, null, true, false, 0.05);
        return new Case(id, summary, default, "{}"u8.ToArray(), Case.TopPriority, Now + Lifetime);
    }

    private protected Task RecordAsync(params IEnumerable<Case> cases) =>
        Store.RecordAsync(Model, [.. cases], Cancellation);

    private protected async Task<OutcomeEffect> LabelAsync(string id, string label, string? by = null) =>
        Assert.Single(await ApplyAsync(new CaseOutcome(id, new Outcome(label, Now, by))));

    private protected Task<IReadOnlyList<OutcomeEffect>> ApplyAsync(params IEnumerable<CaseOutcome> outcomes) =>
        Store.ApplyAsync(Model, [.. outcomes], Lifetime, Cancellation);

    private protected async Task<Case> GetAsync(string id) =>
        Assert.IsType<Case>(await Store.FindAsync(Model, id, Cancellation));

    private protected async Task<List<string>> ListAsync(CaseList list) =>
        await Store.ListAsync(Model, list, null, Cancellation).Select(row => row.Case.Id).ToListAsync(Cancellation);

    private protected async Task<List<CaseSummary>> SummariesAsync() =>
        await Store.ReadSummariesAsync(Model, Cancellation).ToListAsync(Cancellation);
}
