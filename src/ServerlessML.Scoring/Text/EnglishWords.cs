namespace ServerlessML.Scoring.Text;

/// <summary>The English words that hold a sentence together and say little alone.</summary>
internal static class EnglishWords
{
    /// <summary>No negation is among them: "not safe" must never be read as "safe".</summary>
    public const string StopWords = """
        a about after again all also am an and any are as at be because been before being both but by can could did do
        does doing during each for from had has have having he her here hers herself him himself his how i i'm i've if
        in into is it its itself just me more most my of on once only or other our ours own same she should so some such
        than that the their theirs them then there these they this those through to too until us very was we were what
        when where which while who whom why will with would you your yours
        """;

    private const string Negations = """
        no not nor cannot can't don't doesn't didn't isn't aren't wasn't weren't won't wouldn't couldn't shouldn't
        haven't hasn't hadn't
        """;

    private const string OtherFunctionWords = """
        up down out off over under between without since though although myself yourself ourselves themselves may might
        must much many every now still even really get got i'd you're we're they're he's she's that's there's what's
        """;

    private static readonly HashIndex Conjunctions =
        HashIndex.OfWords("and but or because so when while although though since until then if");

    public static HashIndex FunctionWords { get; } = HashIndex.OfWords(StopWords, Negations, OtherFunctionWords);

    public static bool IsFunctionWord(Token word) => FunctionWords.Contains(word.Hash);

    public static bool IsConjunction(Token word) => Conjunctions.Contains(word.Hash);
}
