using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;

namespace ServerlessML.Testing;

internal sealed record EmergencyCall(double Signal, string District, bool IsFire)
{
    public const string Header = "signal,district,label";

    public string Label => LabelOf(IsFire);

    public string Row => FormattableString.Invariant($"{Signal},{District},{Label}");

    public string Data => new JsonObject { ["signal"] = Signal, ["district"] = District }.ToJsonString();

    public static string LabelOf(bool isFire) => isFire ? "fire" : "other";
}

/// <summary>
/// Generated calls. A fire's signal is normal around <paramref name="FireSignal"/>, and any other's around 0.
/// </summary>
/// <param name="NewKind">
/// The share of calls from a district that training never met. All are fires with a low signal.
/// </param>
internal sealed record Calls(double FireSignal = 2.5, double NewKind = 0)
{
    public static string Recipe(string review, string escalate = """{ "recall": 0.9 }""") => $$"""
        {
          "target": { "column": "label", "positive": "fire" }, "learners": ["logistic"], "folds": 3,
          "features": { "signal": "number", "district": "category" },
          "escalate": {{escalate}}, "review": {{review}}
        }
        """;

    public string Csv(int count, Random random) =>
        $"{EmergencyCall.Header}\n{string.Concat(Draw(count, random).Select(call => $"{call.Row}\n"))}";

    public IEnumerable<EmergencyCall> Draw(int count, Random random)
    {
        for (var call = 0; call < count; call++)
        {
            var isNewKind = random.NextDouble() < NewKind;
            var isFire = random.Next(5) == 0;
            var signal = Normal.Sample(random, isFire && !isNewKind ? FireSignal : 0, 1);
            var district = isNewKind ? "docks" : $"district {random.Next(4)}";
            yield return new EmergencyCall(Math.Round(signal, 4), district, isFire || isNewKind);
        }
    }
}
