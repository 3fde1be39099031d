namespace ServerlessML.Scoring.Rules;

/// <summary>English words that get joined to a phrase, by a missed space or in a compound.</summary>
internal static class RunOns
{
    private const int Letters = 'z' - 'a' + 1;

    private static readonly string[] AllBefore = ["i", "im", "ill", "to", "just", "gonna", "wanna"];
    private static readonly string[][] BeforeByLetter =
        [.. Enumerable.Range('a', Letters).Select(letter => Array.FindAll(AllBefore, word => word[0] == letter))];

    private static readonly WordSet After = new(
        "now rn today tonight tomorrow soon already again right here please pls plz lol tbh and but so too because",
        "with im bc man men shot shots fire point");

    /// <summary>Those with this first letter that may come before a phrase, as in "iwant to die".</summary>
    public static ReadOnlySpan<string> Before(char first) =>
        char.IsAsciiLetterLower(first) ? BeforeByLetter[first - 'a'] : [];

    /// <summary>As in "want to dienow" and "has a gunshot wound".</summary>
    public static bool MayFollow(ReadOnlySpan<char> word) => After.Contains(word);
}
