using ServerlessML.Scoring.Text;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Features;

internal static class StopWords
{
    // No negation is on the list: "not safe" must never be read as "safe".
    private const string English = """
        a about after again all also am an and any are as at be because been before being both but by can could did do
        does doing during each for from had has have having he her here hers herself him himself his how i i'm i've if
        in into is it its itself just me more most my of on once only or other our ours own same she should so some such
        than that the their theirs them then there these they this those through to too until us very was we were what
        when where which while who whom why will with would you your yours
        """;

    public static HashSet<ulong> Resolve(IEnumerable<string> entries) =>
        TokenizedText.HashesOf(entries.Select(entry => entry == RecipeReader.EnglishStopWords ? English : entry));

    public static HashSet<ulong> OfEnglish() => TokenizedText.HashesOf([English]);
}
