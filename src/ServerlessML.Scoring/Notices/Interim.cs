namespace ServerlessML.Scoring.Notices;

// Until every text has a code.
internal static class Interim
{
    public static void AddRange(this List<Notice> notices, IEnumerable<string> texts) =>
        notices.AddRange(texts.Select(Notice.Uncoded));
}
