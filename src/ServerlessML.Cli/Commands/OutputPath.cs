using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands;

internal static class OutputPath
{
    /// <summary>Refuses a path that cannot be written, before the work that would fill it.</summary>
    public static string Check(string option, string path) =>
        path.Length > 0 && !Directory.Exists(path) && Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))
            ? path
            : throw new InputException($"{option}: {Wording.Quote(path)} must name a file in a folder that exists.");
}
