using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Notices;

/// <summary>The warnings and errors about a file of messages.</summary>
internal static class MessageNotices
{
    private const int BytesPerKilobyte = 1024;

    public static Notice TableInPlaceOfMessages(string command, string path) => new(
        "tableInPlaceOfMessages",
        new { command, path },
        $"{path} is a table, and {command} takes JSON Lines. To score its rows, use predict.");

    public static Notice MalformedLines(string path, IReadOnlyList<long> lines) => new(
        "malformedLines",
        new { path, count = lines.Count, firstLine = lines[0] },
        $"{Place(path, lines)}: not a well-formed message, so it will be escalated unscored.");

    public static Notice OversizedLines(string path, IReadOnlyList<long> lines, int maxBytes) => new(
        "oversizedLines",
        new { path, count = lines.Count, firstLine = lines[0], maxBytes },
        $"{Place(path, lines)}: not sent, because the queue's limit for a message is "
        + $"{maxBytes / BytesPerKilobyte} KB. All other messages were sent.");

    /// <summary>A file and the first few of these lines in it.</summary>
    public static string Place(string path, IReadOnlyList<long> lines)
    {
        var noun = lines.Count == 1 ? "line" : "lines";
        return $"{path}, {noun} {Wording.List(lines.Select(line => $"{line}"))}";
    }
}
