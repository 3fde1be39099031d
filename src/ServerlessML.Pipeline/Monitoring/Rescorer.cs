using System.Collections.Concurrent;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Rows;

namespace ServerlessML.Pipeline.Monitoring;

/// <summary>Gives a case that an earlier version answered the live version's score, without rules or reasons.</summary>
internal sealed class Rescorer(LiveVersion live)
{
    private const int MaxRemembered = 20_000;

    // Every turn of the loop asks about the same cases, and the sentence encoder takes milliseconds for each.
    private static readonly ConcurrentDictionary<(string Model, string Data), RowScore?> Remembered = [];

    private readonly JsonRowScorer _scorer = new(live.Model with { Rules = [], Texts = null });

    public bool IsSlow { get; } = live.Model.Blend.Embeddings.Any();

    /// <summary>Whether it was escalated or audited stays as it was, since that decided who saw it.</summary>
    public CaseSummary Rescore(Case earlier)
    {
        var score = IsSlow ? ScoreOnce(earlier.Data) : _scorer.TryScore(earlier.Data.Span);
        return earlier.Summary with
        {
            IsScored = score is not null,
            Value = score?.Value ?? 0,
            PredictedClass = score?.Class,
        };
    }

    private RowScore? ScoreOnce(ReadOnlyMemory<byte> data)
    {
        if (Remembered.Count >= MaxRemembered)
        {
            Remembered.Clear();
        }

        var key = (live.Stored.Entry.Checksum, Hash.OfBytes(data.Span));
        return Remembered.GetOrAdd(key, _ => _scorer.TryScore(data.Span));
    }
}
