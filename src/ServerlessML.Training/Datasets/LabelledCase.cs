using System.Text.Json;

namespace ServerlessML.Training.Datasets;

/// <summary>A message with its outcome, as a row to train on.</summary>
/// <param name="Label">The name of its class, or its number.</param>
/// <param name="Weight">How many messages it stands for.</param>
/// <param name="MissWeight">
/// For one of a sample of the traffic, what a message that passed at its time would weigh. Any other is learned from,
/// and decides neither a threshold nor a figure.
/// </param>
internal sealed record LabelledCase(
    string Id, DateTimeOffset Scored, JsonElement Data, string Label, double Weight, double? MissWeight);

/// <summary>The last rows of a data set, which were messages. They stand in the order in which they came.</summary>
/// <param name="MissWeights">See <see cref="LabelledCase"/>.</param>
/// <param name="Newest">When the last of them was scored; null if there is none.</param>
internal sealed record CaseRows(int Start, double?[] MissWeights, DateTimeOffset? Newest)
{
    public double? MissWeightOf(int row) => MissWeights[row - Start];
}
