using System.Dynamic;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace ServerlessML.Scoring.Tests;

public sealed class ScoringModelTests
{
    private const string Outage = "total outage here";

    private readonly ScoringModel _tickets = ExportedModels.Load(ExportedModels.Tickets);

    private enum Label
    {
        routine,
        urgent,
    }

    private ScoringResult Urgent => _tickets.Score(JsonElement.Parse(Tickets.UrgentData));

    [Fact]
    public void A_row_gets_the_answer_that_the_release_gave_its_message()
    {
        var result = Urgent;

        Assert.Equal(("urgent", true), (result.Prediction, result.Escalate));
        Assert.Equal(0.9935774423060275, result.Probability!.Value, tolerance: 1e-6);
        Assert.Equal([("Hours Waited", "47")], result.Reasons.Select(reason => (reason.Feature, reason.Value)));
        Assert.Empty(result.Warnings);
        Assert.Null(result.Value);
        Assert.Null(result.Error);
    }

    [Fact]
    public void Every_shape_of_row_gets_the_same_answer()
    {
        var lenient = new JsonDocumentOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
        };
        var expando = new ExpandoObject();
        expando.TryAdd("wait", 47L);
        expando.TryAdd("queue", "0945");
        expando.TryAdd("note", Outage);
        object[] rows =
        [
            new Dictionary<string, object?> { ["Hours Waited"] = 47, ["queue"] = 945, ["note"] = Outage },
            new Dictionary<string, string> { ["hours_waited"] = "47.0", ["QUEUE"] = "0945", ["note"] = Outage },
            new { HoursWaited = 47m, Queue = 945.0, Note = Outage },
            new Ticket(47f, "0945", Outage),
            expando,
            JsonNode.Parse(Tickets.UrgentData)!,
            JsonElement.Parse(Tickets.UrgentData),
        ];
        var commented = JsonElement.Parse(Tickets.UrgentData.Replace("}", ", /* the end */ }"), lenient);

        Assert.All(rows, row => AssertSame(Urgent, _tickets.Score(row)));
        AssertSame(Urgent, _tickets.Score(commented));
    }

    [Fact]
    public void A_dictionary_of_objects_that_are_never_null_needs_no_cast()
    {
        var row = new Dictionary<string, object> { ["wait"] = 47, ["queue"] = "0945", ["note"] = Outage };

        AssertSame(Urgent, _tickets.Score(row));
    }

    [Fact]
    public void What_the_model_does_not_use_is_never_read()
    {
        var fields = new Dictionary<string, object?>
        {
            ["wait"] = 47,
            ["queue"] = "0945",
            ["note"] = Outage,
            ["handler"] = typeof(Ticket),
        };

        AssertSame(Urgent, _tickets.Score(fields));
        AssertSame(Urgent, _tickets.Score(new TicketEntity(47, "0945", Outage)));
    }

    [Fact]
    public void Null_DBNull_and_NaN_are_missing_values()
    {
        var absent = _tickets.Score(new { Note = Outage });
        object?[] blanks = [null, DBNull.Value, double.NaN, float.NaN];

        Assert.Equal(["missingValue", "missingValue"], absent.WarningCodes);
        Assert.All(blanks, blank =>
            AssertSame(absent, _tickets.Score(new { HoursWaited = blank, Queue = blank, Note = Outage })));
    }

    [Fact]
    public void An_unreadable_number_and_a_new_category_are_warned_of()
    {
        var result = _tickets.Score(new { HoursWaited = double.PositiveInfinity, Queue = "new", Note = Outage });

        Assert.Equal(["unreadableValue", "unseenCategory"], result.WarningCodes);
        Assert.Equal("'Hours Waited' is not a number, so it counts as missing.", result.Warnings[0]);
    }

    [Fact]
    public void A_date_of_any_type_is_read_as_its_clock_showed_it()
    {
        var calls = ExportedModels.Load(ExportedModels.Calls);
        ScoringResult ScoreAt(object time) => calls.Score(new { ReceivedDtTm = time });
        var evening = new DateTime(2026, 3, 14, 21, 5, 0);
        object[] times =
        [
            evening,
            evening.AddTicks(1234),
            DateTime.SpecifyKind(evening, DateTimeKind.Utc),
            DateTime.SpecifyKind(evening, DateTimeKind.Local),
            new DateTimeOffset(evening, TimeSpan.FromHours(-8)),
        ];

        Assert.NotEqual(ScoreAt(evening.Date).Probability, ScoreAt(evening).Probability);
        Assert.All(times, time => AssertSame(ScoreAt("03/14/2026 09:05:00 PM"), ScoreAt(time)));
        AssertSame(ScoreAt(evening.Date), ScoreAt(DateOnly.FromDateTime(evening)));
    }

    [Fact]
    public void An_enum_is_read_by_its_name()
    {
        var numbers = ExportedModels.Load(ExportedModels.Numbers);

        var result = numbers.Score(new { Label = Label.urgent });

        AssertSame(numbers.Score(new { Label = "urgent" }), result);
        Assert.NotEqual(numbers.Score(new { Label = Label.routine }).Value, result.Value);
    }

    [Fact]
    public void The_caller_s_culture_changes_nothing()
    {
        var numbers = ExportedModels.Load(ExportedModels.Numbers);
        var row = new { HoursWaited = 31.5, Note = Outage };
        var ticket = _tickets.Score(row);
        var prediction = numbers.Score(row).Prediction;

        // The culture belongs to this test's execution context, so it ends with the test.
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo("tr-TR");

        AssertSame(ticket, ExportedModels.Load(ExportedModels.Tickets).Score(row));
        Assert.Equal(prediction, numbers.Score(row).Prediction);
    }

    [Fact]
    public void A_rule_escalates_a_row_that_has_no_feature()
    {
        var result = _tickets.Score(new { Subject = "We will take legal action" });

        Assert.True(result.Escalate);
        Assert.Equal(("legal action", "always"), (result.Reasons[0].Value, result.Reasons[0].Rule));
    }

    [Fact]
    public void A_row_that_cannot_be_scored_is_escalated_with_its_cause()
    {
        (ScoringResult Result, string Code)[] cases =
        [
            (_tickets.Score(new { Unknown = 1 }), "noUsableValue"),
            (_tickets.Score(new { Note = new[] { Outage } }), "nestedValue"),
            (_tickets.Score(new { Note = typeof(Ticket) }), "unserializableRow"),
            (_tickets.Score(JsonElement.Parse("""{"wait": 1, "wait": 2}""")), "givenTwice"),
            (_tickets.Score(JsonElement.Parse("""{"note": "\ud83d"}""")), "brokenUnicode"),
            (_tickets.Score(Tickets.UrgentData), "notAnObject"),
            (_tickets.Score(default(JsonElement)), "notAnObject"),
        ];

        Assert.Equal(cases.Select(item => item.Code), cases.Select(item => item.Result.ErrorCode));
        Assert.All(cases, item => Assert.True(item.Result is { Escalate: true, Prediction: null, Error: not null }));
    }

    [Fact]
    public void Threads_that_share_a_fresh_model_get_the_answers_of_one_thread()
    {
        var rows = Enumerable.Range(0, 2000).Select(index => new Ticket(index % 50, "0120", Outage)).ToList();
        var expected = rows.ConvertAll(_tickets.Score);
        var shared = ExportedModels.Load(ExportedModels.Tickets);

        var actual = rows.AsParallel().AsOrdered().WithDegreeOfParallelism(8).Select(shared.Score).ToList();

        Assert.All(expected.Zip(actual), pair => AssertSame(pair.First, pair.Second));
    }

    private static void AssertSame(ScoringResult expected, ScoringResult actual)
    {
        Assert.Null(actual.Error);
        Assert.Equal(JsonSerializer.Serialize(expected), JsonSerializer.Serialize(actual));
    }

    private sealed record Ticket(float HoursWaited, string Queue, [property: JsonPropertyName("note")] string Body);

    private sealed record TicketEntity(int HoursWaited, string Queue, string Note)
    {
        public TicketEntity Parent => this;

        public string Customer => throw new InvalidOperationException($"The context of '{Note}' has been disposed.");
    }
}
