using System.Text;
using System.Text.Json;
using CsCheck;
using ServerlessML.Pipeline.Scoring;

namespace ServerlessML.Pipeline.Tests.Scoring;

public sealed class MessageScorerTests(MessageScorerTests.Trained trained) : IClassFixture<MessageScorerTests.Trained>
{
    private const string NotANumber = "'Hours Waited' is not a number, so it counts as missing.";

    private readonly Rig _rig = trained.Rig;

    [Fact]
    public async Task A_result_has_the_promised_fields_and_reasons_only_when_it_is_escalated()
    {
        var urgent = await ScoreAsync(Tickets.UrgentData);
        var calm = await ScoreAsync(Tickets.CalmData);

        Assert.Equal(
            [
                "id", "model", "version", "status", "prediction", "probability", "probabilities", "escalate", "reasons",
                "warnings", "warningCodes",
            ],
            urgent.EnumerateObject().Select(field => field.Name));
        Assert.Equal(("urgent", true), (urgent.Text("prediction"), urgent.Is("escalate")));
        Assert.NotEmpty(urgent.Items("reasons"));
        Assert.Equal(("routine", false), (calm.Text("prediction"), calm.Is("escalate")));
        Assert.Empty(calm.Items("reasons"));
        Assert.Empty(calm.Items("warnings"));
    }

    [Theory]
    [InlineData("""{"hours_waited": "24", "QUEUE": 945, " Note ": "total outage here"}""")]
    [InlineData("""{"wait": 2.4e1, "queue": "945.0", "note": " total outage here\n"}""")]
    [InlineData("""{"wait": 3, "HoursWaited": 24.0, "queue": 945.0, "n\u006fte": "total outage here"}""")]
    [InlineData("""{"Hours Waited": null, "wait": 24, "queue": 945, "queue": "0945", "note": "total outage here"}""")]
    [InlineData("""{"more": {"queue": [1]}, "Hours Waited": 24, "queue": "0945", "note": "total outage here"}""")]
    public async Task Names_and_values_mean_what_they_do_in_a_file(string data)
    {
        var clean = await ScoreAsync("""{"Hours Waited": 24, "queue": "0945", "note": "total outage here"}""");

        Assert.Equal(clean.ToString(), (await ScoreAsync(data)).ToString());
    }

    [Theory]
    [InlineData("""{"id": 17, "model": "tickets", "data": DATA}""", "17")]
    [InlineData("""{"id": 12345678901234567890123, "model": "tickets", "data": DATA}""", "12345678901234567890123")]
    [InlineData("""{"model": "tickets", "data": DATA}""", "from-the-bus")]
    [InlineData("""{"id": null, "model": " tickets ", "data": DATA}""", "from-the-bus")]
    [InlineData("""{"Data": DATA, "sent": {"id": 1}, "Model": "tickets", "ID": "m"}""", "m")]
    [InlineData("\uFEFF" + """{"id": "m", "model": "tickets", "data": DATA}""" + "\r\n", "m")]
    public async Task Envelopes_are_taken_as_senders_make_them(string message, string id)
    {
        var result = await _rig.ScoreAsync(message.Replace("DATA", Tickets.CalmData));

        Assert.Equal((id, "scored"), (result.Text("id"), result.Text("status")));
    }

    [Theory]
    [InlineData("""{"queue": "0945", "note": "hi"}""", "'Hours Waited' is missing.")]
    [InlineData("""{"wait": "N/A", "queue": "0945", "note": "hi"}""", "'Hours Waited' is missing.")]
    [InlineData("""{"wait": NaN, "queue": "0945", "note": "a \"NaN\" here"}""", "'Hours Waited' is missing.")]
    [InlineData("""{"wait": "soon", "queue": "0945", "note": "hi"}""", NotANumber)]
    [InlineData("""{"wait": 1e999, "queue": "0945", "note": "hi"}""", NotANumber)]
    [InlineData("""{"wait": 1, "queue": "new", "note": "hi"}""", "'queue' has a value that was not seen in training.")]
    public async Task A_gap_is_scored_with_a_warning(string data, string warning) =>
        Assert.Equal([warning], (await ScoreAsync(data)).Texts("warnings"));

    [Fact]
    public async Task A_bare_infinity_is_a_high_or_a_low_number()
    {
        var high = await ScoreAsync("""{"wait": Infinity, "queue": "0945", "note": "hi"}""");
        var low = await ScoreAsync("""{"wait": -Infinity, "queue": "0945", "note": "hi"}""");

        Assert.Equal(("urgent", "routine"), (high.Text("prediction"), low.Text("prediction")));
    }

    [Theory]
    [InlineData("""{"wait": 1, "queue": "0120", "note": "thanks", "subject": "I will take LEGAL action"}""")]
    [InlineData("""{"subject": "I will take legal action"}""")]
    public async Task A_rule_escalates_whatever_the_model_says_and_whatever_else_is_missing(string data)
    {
        var result = await ScoreAsync(data);

        Assert.Equal(("scored", true), (result.Text("status"), result.Is("escalate")));
        Assert.Equal("always", result.Items("reasons")[0].Text("rule"));
    }

    [Theory]
    [InlineData("", "from-the-bus", "not valid JSON")]
    [InlineData("help me", "from-the-bus", "not valid JSON")]
    [InlineData("[1]", "from-the-bus", "not a JSON object")]
    [InlineData("""{"id": "m", "model": "tickets", "data": {"note": "cut o""", "m", "not valid JSON")]
    [InlineData("""{"id": "m", "model": "tickets", "data": {"wait": 1}} {"id": "n"}""", "m", "not valid JSON")]
    [InlineData("""{"id": "m", "data": {"wait": 1}}""", "m", "names no model")]
    [InlineData("""{"id": "m", "model": "other", "data": {"wait": 1}}""", "m", "no model 'other'")]
    [InlineData("""{"id": "m", "model": "tickets", "data": "hello"}""", "m", "no 'data' object")]
    [InlineData("""{"id": "m", "model": "tickets", "data": {"wait": 1}, "data": {"wait": 9}}""", "m", "'data' twice")]
    [InlineData("""{"id": "m", "model": "tickets", "data": {"text": "hello"}}""", "m", "Hours Waited")]
    [InlineData("""{"id": "m", "model": "tickets", "data": {"note": " ", "wait": null}}""", "m", "None of the model's")]
    [InlineData("""{"id": "m", "model": "tickets", "data": {"wait": "soon"}}""", "m", "be read in 'Hours Waited'")]
    [InlineData("""{"id": "m", "model": "tickets", "data": {"subject": "hello"}}""", "m", "None of the model's")]
    [InlineData("""{"id": "m", "model": "tickets", "data": {"wait": 1, "note": ["outage"]}}""", "m", "'note' must be")]
    [InlineData("""{"id": "m", "model": "tickets", "data": {"note": "outage", "note": "ok"}}""", "m", "given twice")]
    [InlineData("""{"id": "m", "model": "tickets", "data": {"note": "cut \ud83d"}}""", "m", "surrogate")]
    public async Task Doubt_goes_to_a_person_with_the_cause(string message, string id, string cause) =>
        AssertUnscored(await _rig.ScoreAsync(message), id, cause);

    [Fact]
    public async Task Each_warning_has_its_code_at_the_same_index()
    {
        var result = await ScoreAsync("""{"wait": "soon", "queue": "new", "note": "hi"}""");

        Assert.Equal([NotANumber, "'queue' has a value that was not seen in training."], result.Texts("warnings"));
        Assert.Equal(["unreadableValue", "unseenCategory"], result.Texts("warningCodes"));
        Assert.False(result.Has("errorCode"));
    }

    [Theory]
    [InlineData("help me", "invalidJson")]
    [InlineData("[1]", "messageNotAnObject")]
    [InlineData("""{"data": {"wait": 1}}""", "missingModel")]
    [InlineData("""{"model": "tickets"}""", "missingData")]
    [InlineData("""{"id": "a", "id": "b"}""", "repeatedField")]
    [InlineData("""{"id": "\ud83d"}""", "nameNotUnicode")]
    [InlineData("""{"model": "../x", "data": {"wait": 1}}""", "invalidModelName")]
    [InlineData("""{"model": "other", "data": {"wait": 1}}""", "noLiveVersion")]
    [InlineData("""{"model": "tickets", "data": {"text": "hello"}}""", "noUsableValue")]
    public async Task An_unscored_result_has_its_errors_code(string message, string code) =>
        Assert.Equal(code, (await _rig.ScoreAsync(message)).Text("errorCode"));

    [Fact]
    public async Task Limits_and_other_encodings_are_named()
    {
        var deep = $$"""{"more": {{new string('[', 100_000)}}""";
        var latin = Encoding.Latin1.GetBytes(Tickets.Message("m", """{"note": "café"}"""));

        AssertUnscored(
            await ScoreAsync($$"""{"note": "{{new string('a', MessageLimits.MaxBodyBytes)}}"}"""), "m", "1 MB");
        AssertUnscored(await ScoreAsync(deep), "m", "over 64 deep");
        AssertUnscored(await _rig.ScoreAsync(Tickets.Message(new string('a', 2000))), "from-the-bus", "1024 bytes");
        AssertUnscored(await _rig.ScoreAsync(latin), "m", "not UTF-8");
    }

    [Fact]
    public async Task No_damage_to_a_message_makes_the_scorer_throw_or_its_escalation_invalid()
    {
        var original = Encoding.UTF8.GetBytes(Tickets.Message("m"));
        var replacement = Gen.OneOf(Gen.Byte, Gen.OneOf<byte>([.. "{}[]\",:\\u0e\n"u8]));
        foreach (var edits in Gen.Select(Gen.Int[0, original.Length - 1], replacement).Array[1, 4].Cases(5000))
        {
            var body = original.ToArray();
            foreach (var (index, value) in edits)
            {
                body[index] = value;
            }

            var scored = await _rig.Scorer.ScoreAsync(body, "id", Rig.Token);

            Assert.DoesNotContain("unexpected", Encoding.UTF8.GetString(scored.Result));
            Assert.True(scored.IsScored || scored.Escalate);
            var escalation = ResultJson.Escalation(scored, body);
            Assert.Equal(scored.IsScored, !JsonElement.Parse(escalation).Has("body"));
            Assert.DoesNotContain((byte)'\n', escalation);
        }
    }

    private static void AssertUnscored(JsonElement result, string id, string cause)
    {
        Assert.Equal((id, "unscored", true), (result.Text("id"), result.Text("status"), result.Is("escalate")));
        Assert.Contains(cause, result.Text("error"));
    }

    private Task<JsonElement> ScoreAsync(string data) => _rig.ScoreAsync(Tickets.Message("m", data));

    public sealed class Trained : IAsyncLifetime
    {
        internal Rig Rig { get; } = new();

        public async ValueTask InitializeAsync() => await Rig.AddVersionAsync();

        public ValueTask DisposeAsync()
        {
            Rig.Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
