using ServerlessML.Scoring.Familiarity;
using ServerlessML.Scoring.Rules;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Models;

/// <summary>A text of a row that is unlike those of training.</summary>
internal readonly record struct UnfamiliarText(int Input, TextFamiliarity Familiarity);

/// <summary>What a model asks of a text besides its score: is it like an example, and can it be read?</summary>
/// <param name="Profiles">One for each feature that is a text.</param>
/// <param name="EscalatesUnreadable">The recipe's <c>unfamiliar</c>.</param>
internal sealed record TextChecks(ExampleRule[] Examples, TextProfile[] Profiles, bool EscalatesUnreadable)
{
    private const string Unreadable = "a text that the model cannot read";

    internal bool HasRules => Examples.Length > 0 || EscalatesUnreadable;

    public UnfamiliarText[] FindUnfamiliar(ReadOnlySpan<Cell> row)
    {
        UnfamiliarText[] unfamiliar = [];
        foreach (var profile in Profiles)
        {
            var familiarity = row[profile.Input].Text is { } text ? profile.Judge(text) : TextFamiliarity.Familiar;
            if (familiarity != TextFamiliarity.Familiar)
            {
                unfamiliar = [.. unfamiliar, new UnfamiliarText(profile.Input, familiarity)];
            }
        }

        return unfamiliar;
    }

    /// <param name="unfamiliar">What <see cref="FindUnfamiliar"/> found in the row.</param>
    public void AddReasons(
        ReadOnlySpan<Cell> row, UnfamiliarText[] unfamiliar, IReadOnlyList<ColumnSpec> inputs, List<Reason> reasons)
    {
        foreach (var rule in Examples)
        {
            if (rule.Find(row) is var (excerpt, example))
            {
                reasons.Add(new(inputs[rule.Input].Name, example, effect: 1, Reason.AlwaysRule) { Excerpt = excerpt });
            }
        }

        foreach (var (input, familiarity) in unfamiliar)
        {
            if (EscalatesUnreadable && familiarity == TextFamiliarity.Unreadable)
            {
                reasons.Add(new(inputs[input].Name, Unreadable, effect: 1, Reason.UnfamiliarRule));
            }
        }
    }
}
