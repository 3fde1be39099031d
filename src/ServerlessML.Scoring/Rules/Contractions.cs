using ServerlessML.Scoring.Text;

namespace ServerlessML.Scoring.Rules;

/// <summary>English contractions, as they are without their apostrophes.</summary>
internal static class Contractions
{
    private static readonly Contraction[] All =
    [
        .. Suffixed("do does did is are was were has have had could would should must need", "not", suffix: "nt"),
        .. Suffixed("i", "am", suffix: "m"),
        .. Suffixed("you we they", "are", suffix: "re"),
        .. Suffixed("he she it that there what who", "is", suffix: "s"),
        .. Suffixed("i you we they could would should", "have", suffix: "ve"),
        .. Suffixed("i you he she it we they", "will", suffix: "ll"),
        .. Suffixed("i you he she we they", "would", suffix: "d"),
        new("cant", "can", "not"),
        new("cannot", "can", "not"),
        new("wont", "will", "not"),
        new("aint", "am", "not"),
        new("wanna", "want", "to"),
        new("gonna", "going", "to"),
        new("gotta", "got", "to"),
        new("tryna", "trying", "to"),
    ];

    // In a phrase, these are contractions only when they have their apostrophe.
    private static readonly WordSet AlsoWords = new("ill hell shell well id shed wed were its");

    /// <summary>What may stand for the "not" that begins a phrase such as "not safe".</summary>
    public static IReadOnlyList<string> NegationsOfBe { get; } = ["isnt", "arent", "wasnt", "werent", "aint"];

    /// <summary>The folded words of a phrase, with two for each contraction.</summary>
    public static string[] Expand(string phrase) => [.. phrase.Split(' ').SelectMany(ExpandWord)];

    public static IEnumerable<string> Of(string first, string second) =>
        All.Where(known => known.First == first && known.Second == second).Select(known => known.Text);

    private static string[] ExpandWord(string written)
    {
        var folded = FoldedText.Fold(written);
        var mayBeContraction = !AlsoWords.Contains(folded) || written.Any(letter => Unicode.IsApostrophe(letter));
        return mayBeContraction && Array.Find(All, known => known.Text == folded) is { } contraction
            ? [contraction.First, contraction.Second]
            : folded.Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private static IEnumerable<Contraction> Suffixed(string firstWords, string second, string suffix) =>
        firstWords.Split(' ').Select(first => new Contraction(first + suffix, first, second));

    private sealed record Contraction(string Text, string First, string Second);
}
