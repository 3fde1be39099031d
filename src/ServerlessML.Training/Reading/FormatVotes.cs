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

    public void Observe(FormatClue reading, ReadOnlySpan<char> text, int rows)
    {
        Default += reading == FormatClue.Default ? rows : 0;
        Alternative += reading == FormatClue.Alternative ? rows : 0;
        Ambiguous ??= reading == FormatClue.Ambiguous ? text.ToString() : null;
    }
}
