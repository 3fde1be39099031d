using System.Text.Json.Serialization;

namespace ServerlessML.Pipeline.Runs.Activities;

/// <summary>An activity as an engine sees it: a name, and types to serialise.</summary>
internal interface IActivity
{
    string Name { get; }

    Type InputType { get; }

    Type OutputType { get; }

    Task<ActivityOutput> RunAsync(ActivityInput input, CancellationToken cancellation);
}

/// <summary>An input only points into the store, so an engine's history holds no user's data.</summary>
/// <remarks>
/// A run that is under way during an upgrade replays inputs and outputs that the earlier release serialised, so
/// their JSON names never change.
/// </remarks>
internal abstract record ActivityInput(RunRequest Request);

/// <summary>What any activity may have to tell the orchestrator.</summary>
internal abstract record ActivityOutput
{
    /// <summary>Whether nothing is left to do. The run's record, if it has one, says why.</summary>
    [JsonPropertyName("Over")]
    public bool RunEnded { get; init; }

    /// <summary>The id of the run that the drops call for instead, when they have changed.</summary>
    [JsonPropertyName("Successor")]
    public string? SuccessorId { get; init; }
}
