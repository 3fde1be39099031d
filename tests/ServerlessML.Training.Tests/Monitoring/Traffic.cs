using System.Text.Json;
using ServerlessML.Scoring.Rows;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Monitoring;
using ServerlessML.Training.Selection;

namespace ServerlessML.Training.Tests.Monitoring;

/// <summary>A generated case: its fields, the signal that decides its label, and its group.</summary>
internal sealed record Message(OrderedDictionary<string, object?> Fields, double Signal, ulong Group = 0)
{
    public Message With(string field, object? value) => this with { Fields = new(Fields) { [field] = value } };

    public double Number(string field) => (double)Fields[field]!;
}

/// <summary>Trains on generated messages, and checks further ones against the model's reference.</summary>
internal static class Traffic
{
    private static readonly DateTime Start = new(2024, 1, 1);

    /// <summary>An endless stream in which the field <c>ignored</c> says nothing.</summary>
    public static IEnumerable<Message> Ordinary(Random random) => Stream(() =>
    {
        var weight = Generated.Normal(random);
        var queue = random.Next(4);
        var isOutage = random.Next(3) == 0;
        var words = Generated.Draw(random.Next(5, 15), () => $"w{Zipf(random, 3_000)}");
        var fields = new OrderedDictionary<string, object?>
        {
            ["weight"] = 70 + (10 * weight),
            ["queue"] = $"queue {queue}",
            ["note"] = string.Join(' ', words) + (isOutage ? " outage" : ""),
            ["ignored"] = random.NextDouble(),
        };
        return new Message(fields, (2 * weight) + (queue == 0 ? 3 : 0) + (isOutage ? 3 : 0) - 2);
    });

    /// <summary>A stream whose cases come evenly in time, and are graver by night.</summary>
    public static IEnumerable<Message> Timed(Random random, double fromDay, double minutesApart) =>
        Enumerable.Range(0, int.MaxValue).Select(index =>
        {
            var time = Start.AddDays(fromDay).AddMinutes(index * minutesApart);
            var size = Generated.Normal(random);
            return new Message(new() { ["when"] = time, ["size"] = size }, size + (time.Hour < 6 ? 3 : -1));
        });

    public static IEnumerable<Message> Stream(Func<Message> one) =>
        Enumerable.Range(0, int.MaxValue).Select(_ => one());

    /// <summary>The chance of a rank falls as 1 / rank.</summary>
    public static int Zipf(Random random, int ranks) => (int)Math.Pow(ranks, random.NextDouble());

    public static TrainedModel Train(
        IEnumerable<Message> stream, int rows, TaskKind task = TaskKind.Binary, string keys = Generated.Logistic)
    {
        var messages = stream.Take(rows).ToArray();
        var random = new Random(rows);
        var signal = Array.ConvertAll(messages, message => message.Signal + Generated.Normal(random));
        var columns = messages[0].Fields.Keys.Select(name => ColumnOf(name, messages)).ToList();
        var target = task switch
        {
            TaskKind.Binary => Generated.Binary(signal.Select(value => value > 0)),
            TaskKind.Regression => Generated.Amounts(signal),
            _ => new("label", task, ["a", "b", "c"], [.. signal.Select(value => Math.Clamp(Math.Round(value), 0, 2))]),
        };
        var when = columns.OfType<NumericColumn>().FirstOrDefault(column => column.Spec.Name == "when");
        var data = new Dataset(columns, target)
        {
            Keys = messages[0].Group == 0 ? null : Array.ConvertAll(messages, message => message.Group),
            Timeline = keys.Contains(Generated.ByTime) ? new Timeline("when", IsDate: true, when!.Values) : null,
        };
        return Generated.Train(data, keys);
    }

    /// <summary>Scores the messages as the queue would. The last of them is the newest.</summary>
    public static RecentRow[] Score(this TrainedModel trained, IEnumerable<Message> oldestFirst)
    {
        var reader = new JsonRowReader(trained.Model.Inputs);
        return
        [
            .. from message in oldestFirst.Reverse()
               let json = JsonSerializer.SerializeToUtf8Bytes(message.Fields)
               select new RecentRow(json, trained.Model.Score(reader.Read(json).Cells, explain: false).Value),
        ];
    }

    public static TrafficReport Check(this TrainedModel trained, IEnumerable<RecentRow> newestFirst) =>
        TrafficCheck.Compare(trained.Traffic!, trained.Model, trained.Assessment.Importances, newestFirst);

    public static TrafficReport Check(this TrainedModel trained, IEnumerable<Message> oldestFirst) =>
        trained.Check(trained.Score(oldestFirst));

    /// <summary>Each alert as its code, or for a column as its name and kind.</summary>
    public static string[] Named(this TrafficReport report) =>
    [
        .. from alert in report.Alerts
           let json = JsonSerializer.SerializeToElement(alert)
           select alert.Code == "drift" ? $"{json.Text("column")} {json.Text("kind")}" : alert.Code,
    ];

    private static Column ColumnOf(string name, Message[] messages)
    {
        var values = Array.ConvertAll(messages, message => message.Fields[name]);
        var kindOfWords = name == "note" ? ColumnKind.Text : ColumnKind.Category;
        return values.First(value => value is not null) switch
        {
            string => Generated.Words(name, Array.ConvertAll(values, value => (string?)value), kindOfWords),
            DateTime => Generated.Numbers(
                name, values.Select(value => Cell.Of((DateTime)value!).Number), ColumnKind.Datetime),
            _ => Generated.Numbers(name, values.Select(value => (double?)value ?? double.NaN)),
        };
    }
}
