using System.Text.Json.Serialization;

namespace ServerlessML.Core.Tables;

/// <summary>
/// How many rows speak for each of the two ways to read a number or a date; see <see cref="Reading"/>.
/// </summary>
internal sealed record FormatEvidence
{
    public long Default { get; set; }

    public long Alternative { get; set; }

    /// <summary>The first value that can be read both ways.</summary>
    public string? Ambiguous { get; set; }

    [JsonIgnore]
    public bool IsEmpty => Default + Alternative == 0 && Ambiguous is null;

    public void Observe(Reading reading, ReadOnlySpan<char> text, int rows)
    {
        Default += reading == Reading.Default ? rows : 0;
        Alternative += reading == Reading.Alternative ? rows : 0;
        Ambiguous ??= reading == Reading.Ambiguous ? text.ToString() : null;
    }
}
