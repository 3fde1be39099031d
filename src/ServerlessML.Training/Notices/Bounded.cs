namespace ServerlessML.Training.Notices;

/// <summary>Keeps a notice's data small, whatever the user's file holds.</summary>
internal static class Bounded
{
    private const int MaxItems = 100;
    private const int MaxTextLength = 1024;

    public static string Text(string text) => string.Concat(text.EnumerateRunes().Take(MaxTextLength));

    public static string[] List(IEnumerable<string> texts) => [.. texts.Take(MaxItems).Select(Text)];
}
