using ServerlessML.Scoring.Schema;

namespace ServerlessML.Scoring.Values;

/// <summary>What the spelling of one number or date shows about the <see cref="ValueFormat"/> of its column.</summary>
internal enum FormatClue
{
    /// <summary>It is no such value.</summary>
    None,

    /// <summary>The same in either format: <c>12</c>, <c>2024-01-31</c>.</summary>
    Neutral,

    /// <summary>Only with a decimal point, or the month first: <c>1.5</c>, <c>01/31/2024</c>.</summary>
    Default,

    /// <summary>Only with a decimal comma, or the day first: <c>1,5</c>, <c>31/01/2024</c>.</summary>
    Alternative,

    /// <summary>The format decides: <c>1,234</c>, <c>01/02/2024</c>.</summary>
    Ambiguous,
}
