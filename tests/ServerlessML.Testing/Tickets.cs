using System.Globalization;
using System.Text;
using System.Text.Json;

namespace ServerlessML.Testing;

/// <summary>Generated support tickets, of which those that have waited long or speak of an outage are urgent.</summary>
internal static class Tickets
{
    /// <summary>Trains in a moment, and has a rule on a column that is no feature.</summary>
    public const string Recipe = """
        {
          "target": { "column": "label", "positive": "urgent" },
          "id": "id",
          "features": { "Hours Waited": "number", "queue": "category", "note": "text" },
          "aliases": { "Hours Waited": ["wait"] },
          "learners": ["logistic"],
          "escalate": { "always": [{ "column": "subject", "contains": ["legal action"] }] }
        }
        """;

    public const string UrgentData = """{"Hours Waited": 47, "queue": "0945", "note": "total outage here"}""";
    public const string CalmData = """{"Hours Waited": 1, "queue": "0120", "note": "thanks for the help"}""";

    /// <summary>The recipe with this as its <c>review</c>.</summary>
    public static string RecipeWithReview(string review = "{}") => $"{Recipe[..^1]}, \"review\": {review} }}";

    public static string Outcome(string id, string label, string model = "tickets") =>
        JsonSerializer.Serialize(new { id, model, label });

    /// <param name="batch">Files of different batches share no id.</param>
    /// <param name="scrambled">Whether the labels have nothing to do with the rows.</param>
    public static string Csv(int batch = 0, int rows = 400, bool scrambled = false)
    {
        var random = new Random(batch);
        string[] queues = ["0945", "0120", "0007"];
        string[] notes = ["thanks for the help", "a question on my bill", "total outage here", "where is my parcel"];
        var csv = new StringBuilder("id,Hours Waited,queue,note,subject,label\n");
        for (var row = 0; row < rows; row++)
        {
            var hours = random.Next(480) / 10.0;
            var queue = random.Next(queues.Length);
            var note = random.Next(notes.Length);
            var risk = ((hours - 30) / 5) + (queue == 0 ? 1 : 0) + (note == 2 ? 2 : 0);
            var urgent = random.NextDouble() < (scrambled ? 0.4 : 1 / (1 + Math.Exp(-risk)));
            csv.Append(
                CultureInfo.InvariantCulture,
                $"t{batch}-{row},{hours},{queues[queue]},{notes[note]},ticket,{(urgent ? "urgent" : "routine")}\n");
        }

        return csv.ToString();
    }

    public static string Message(string id, string data = UrgentData, string model = "tickets") =>
        $$"""{"id": "{{Escape(id)}}", "model": "{{Escape(model)}}", "data": {{data}}}""";

    private static string Escape(string text) => JsonEncodedText.Encode(text).Value;
}
