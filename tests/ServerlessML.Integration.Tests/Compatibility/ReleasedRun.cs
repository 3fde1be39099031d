using System.Text;
using System.Text.Json;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Integration.Tests.Compatibility;

/// <summary>
/// A run of generated rows that release 1.0.0 left with one of its two candidates tried. The JSON is what that release
/// writes, but for the file's version and the id that follows from it, which differ in every store.
/// </summary>
internal sealed record ReleasedRun(string Id, string Settle)
{
    private const string Recipe = """
        {
          "target": {
            "column": "label"
          },
          "features": {
            "hours": "number"
          },
          "folds": 2,
          "learners": [
            "naive-bayes",
            "tree"
          ]
        }
        """;

    private const string Margins = """
        k4zr+mDKHcDwL/tBvMwcwPvCFRNZXB7ALjp1YKMmHcBkKpz4CMcawCKsqSNN1RbAiMky3MzVFcDh7/KkCNYUwByVAzZ99BLAkyJL
        WCrmEcDIa9oHcaYPwOQj71u5ow3AwlnJyqalDcCQTFxCg6gLwFU1sEZAswnAo5HG4YuTBcAqAqPuRYgBwLDHvcf5LALAs98ajBlf
        AMDfP5fMw+b2vz/jL3b1tfm/E9dvS3hJ9r8JfNUV3GblvyFvnKwOxei/39cLFh1q4r+Rtg9mW13Yvxj5SaO3buM/4BysXKFVZr99
        6oFoKwT2P9ycaG7lH/o/EwgMDiD/6z+FlqUbuTwDQLhs6Jy1TAVA3ipbVlmv9T872WZcRm4JQK4PyYlvgPo/nTzM51jR/D+dfU0s
        gRL/PyQB6gzj2xBAjRKxSTz6E0Bm8Xd2yw8WQHGsYmJqJhhAaGNqlJxjHUAyo4q6QBYMQA==
        """;

    public string Request => $$"""{"Model":"tickets","Id":"{{Id}}","Settle":"{{Settle}}","Staged":false}""";

    public IReadOnlyList<RecordedCall> Calls =>
    [
        new("BeginRun", Step(index: 0), """{"Over":false,"Count":1,"Successor":null}"""),
        new("IngestFile", Step(index: 0), """{"Over":false,"Count":0,"Successor":null}"""),
        new("PrepareRun", Step(index: 0), """{"Over":false,"Count":2,"Successor":null}"""),
        new("TrainCandidate", Step(index: 0), """{"Over":false,"Count":0,"Successor":null}"""),
        new("TrainCandidate", Step(index: 1), Output: null),
    ];

    public static async Task<ReleasedRun> WriteAsync(IStore store, string settle, CancellationToken cancellation)
    {
        var recipe = await PutAsync("drops/tickets/recipe.json", Recipe);
        var file = await PutAsync("drops/tickets/day.csv", Csv());
        var id = Hash.Of("tickets", Recipe, "day.csv", file.Version);
        await PutAsync($"runs/{id}.json", RunJson(id, file, recipe));
        await PutAsync(
            $"work/tickets/trials/{id}/0.trial",
            $$"""
            {"candidate":0,"margins":"{{Margins.ReplaceLineEndings("")}}","stages":null,"error":null,"formatVersion":1}
            """);

        // Its parsed file is left out, since no later release looks for it under the name that it had.
        return new ReleasedRun(id, settle);

        async Task<StoredFile> PutAsync(string path, string content)
        {
            await store.WriteAsync(path, Encoding.UTF8.GetBytes(content), cancellation);
            return await store.GetAsync(path, cancellation);
        }
    }

    private static string Csv() => "id,hours,label\n" + string.Concat(
        Enumerable.Range(0, 60).Select(row => $"t{row},{row},{(row + (row % 7 * 4) > 42 ? "urgent" : "routine")}\n"));

    private static string RunJson(string id, StoredFile file, StoredFile recipe) => $$"""
        {
          "format": 1,
          "record": {
            "id": "{{id}}",
            "model": "tickets",
            "status": "running",
            "started": "{{file.Modified:O}}",
            "files": [
              "day.csv"
            ]
          },
          "plan": {
            "model": "tickets",
            "recipe": "{{JsonEncodedText.Encode(Recipe)}}",
            "files": [
              {
                "name": "day.csv",
                "stored": {
                  "path": "drops/tickets/day.csv",
                  "version": "{{file.Version}}",
                  "length": 866,
                  "modified": "{{file.Modified:O}}"
                }
              }
            ],
            "recipeVersion": "{{recipe.Version}}"
          },
          "owner": "{{id}}",
          "wasInterrupted": false
        }
        """;

    private string Step(int index) => $$"""[{"Request":{{Request}},"Owner":"{{Id}}","Index":{{index}},"Error":null}]""";
}
