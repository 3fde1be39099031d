using ServerlessML.Scoring.Models;

namespace ServerlessML.Scoring.Tests;

/// <summary>Models that the first release trained on generated rows, as <c>export</c> writes them.</summary>
internal static class ExportedModels
{
    /// <summary>Two classes, from a number, a category and a text, with a rule on <c>subject</c>.</summary>
    public const string Tickets = "tickets/2-4df56171";

    /// <summary>Two classes, with the date <c>Received DtTm</c> among its features.</summary>
    public const string Calls = "calls/1-10149b01";

    /// <summary>Regression, with the category <c>label</c> among its features.</summary>
    public const string Numbers = "numbers/1-4a4358c9";

    public static string StoredPath(string version) =>
        Repository.PathOf($"tests/ServerlessML.Cli.Tests/Compatibility/stores/1.0.0/models/{version}/model.bin");

    public static byte[] Bytes(string version) =>
        new ModelFile("sample", 7, Model.FromBytes(File.ReadAllBytes(StoredPath(version)))).ToBytes();

    public static ScoringModel Load(string version) => ScoringModel.Load(new MemoryStream(Bytes(version)));
}
