using System.Text;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Integration.Tests;

/// <summary>The <see cref="Tickets"/> data set, as these tests need it.</summary>
internal static class Sample
{
    /// <summary>Scores as calm, and is escalated only by the recipe's rule.</summary>
    public const string RuledData = """{"Hours Waited": 1, "note": "thanks for the help", "subject": "legal action"}""";

    /// <summary>Phrases of the rows and messages, by which a log that quotes one gives itself away.</summary>
    public const string PrivateText = "total outage|thanks for|legal action";

    public static ModelName Model { get; } = ModelName.Parse("tickets");

    /// <summary>Has four candidates to fan out over.</summary>
    public static string Recipe { get; } =
        Tickets.Recipe.Replace("""["logistic"]""", """["logistic", "naive-bayes", "svm", "tree"], "folds": 2""");

    public static BusMessage Outcome(string id, string label) =>
        new($"bus-{id}-{label}", Encoding.UTF8.GetBytes(Tickets.Outcome(id, label)));

    public static BusMessage Message(string id, string data = Tickets.UrgentData) =>
        new($"bus-{id}", Encoding.UTF8.GetBytes(Tickets.Message(id, data)));
}
