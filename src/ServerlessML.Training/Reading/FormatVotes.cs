using System.Text.Json.Serialization;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Reading;

/// <summary>
/// How many rows speak for each of the two ways to read a number or a date; see <see cref="FormatClue"/>.
/// </summary>
internal sealed record FormatVotes
{
    public long Default { get; set; }

    public long Alternative { get; set; }

    /// <summary>The first value that can be read both ways.</summary>
    public string? Ambiguous { get; set; }

    [JsonIgnore]
    public bool IsEmpty => Default + Alternative == 0 && Ambiguous is null;

    /// <summary>Whether both formats have votes.</summary>
    [JsonIgnore]
    public bool IsSplit => Default > 0 && Alternative > 0;

    /// <summary>True for the alternative format, and null when there are no votes.</summary>
    [JsonIgnore]
    public bool? Majority => Default + Alternative == 0 ? null : Alternative > Default;

    /// <summary>The <see cref="Majority"/> of all the columns that have one; null unless they agree.</summary>
    public static bool? Consensus(IEnumerable<FormatVotes> columns)
    {
        var majorities = columns.Select(votes => votes.Majority).OfType<bool>().Distinct().ToList();
        return majorities.Count == 1 ? majorities[0] : null;
    }

    public void Observe(FormatClue clue, ReadOnlySpan<char> text, int rows)
    {
        Default += clue == FormatClue.Default ? rows : 0;
        Alternative += clue == FormatClue.Alternative ? rows : 0;
        Ambiguous ??= clue == FormatClue.Ambiguous ? text.ToString() : null;
    }
}
