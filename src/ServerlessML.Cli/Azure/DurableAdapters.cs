using DurableTask.Core;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Converters;
using Microsoft.DurableTask.Worker.Shims;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Runs.Activities;
using ServerlessML.Pipeline.Runs.Orchestration;

namespace ServerlessML.Cli.Azure;

/// <summary>Presents the orchestrator and the activities as the Durable Task Framework expects them.</summary>
internal static class DurableAdapters
{
    /// <summary>Orchestrations and activities here are unversioned.</summary>
    public const string NoVersion = "";

    public static ObjectCreator<TaskOrchestration> Orchestrator() => new Creator<TaskOrchestration>(
        TrainingOrchestrator.Name,
        () => DurableTaskShimFactory.Default.CreateOrchestration<RunRequest, object?>(
            TrainingOrchestrator.Name, OrchestrateAsync));

    public static ObjectCreator<TaskActivity> Activity(IActivity activity, CancellationToken stopping) =>
        new Creator<TaskActivity>(
            activity.Name,
            () => DurableTaskShimFactory.Default.CreateActivity(activity.Name, new Adapter(activity, stopping)));

    private static async Task<object?> OrchestrateAsync(TaskOrchestrationContext context, RunRequest? request)
    {
        await TrainingOrchestrator.RunAsync(context, request!);
        return null;
    }

    /// <summary>Writes an orchestration's input as the shims read it, and not with Newtonsoft.Json.</summary>
    internal sealed class InputConverter : DurableTask.Core.Serializing.JsonDataConverter
    {
        public override string Serialize(object value) => JsonDataConverter.Default.Serialize(value)!;

        public override string Serialize(object value, bool formatted) => Serialize(value);
    }

    private sealed class Adapter(IActivity activity, CancellationToken stopping) : ITaskActivity
    {
        public Type InputType => activity.InputType;

        public Type OutputType => activity.OutputType;

        public async Task<object?> RunAsync(TaskActivityContext context, object? input) =>
            await activity.RunAsync((ActivityInput)input!, stopping);
    }

    private sealed class Creator<T> : ObjectCreator<T>
    {
        private readonly Func<T> _create;

        public Creator(string name, Func<T> create)
        {
            Name = name;
            Version = NoVersion;
            _create = create;
        }

        public override T Create() => _create();
    }
}
