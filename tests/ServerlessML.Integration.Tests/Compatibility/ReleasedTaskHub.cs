using DurableTask.Core;
using DurableTask.Core.History;
using ServerlessML.Azure.Storage;
using ServerlessML.Cli.Azure;

namespace ServerlessML.Integration.Tests.Compatibility;

/// <summary>Leaves the task hub of <c>serve</c> as a released worker does that stops in the middle of a run.</summary>
internal static class ReleasedTaskHub
{
    private const string Orchestrator = "TrainModel";
    private const int NoEventId = -1;

    public static async Task WriteAsync(StorageConnection connection, ReleasedRun run, CancellationToken cancellation)
    {
        using var hub = TaskHub.Open(connection);
        await hub.StartAsync();
        var instance = new OrchestrationInstance { InstanceId = run.Id, ExecutionId = "released" };
        var started = new ExecutionStartedEvent(NoEventId, run.Request)
        {
            Name = Orchestrator,
            Version = "",
            OrchestrationInstance = instance,
        };
        await hub.CreateTaskOrchestrationAsync(new TaskMessage { Event = started, OrchestrationInstance = instance });

        var work = await hub.LockNextTaskOrchestrationWorkItemAsync(Eventually.Deadline, cancellation);
        var history = work.OrchestrationRuntimeState;
        history.AddEvent(new OrchestratorStartedEvent(NoEventId));
        history.AddEvent(started);
        List<TaskMessage> queued = [];
        foreach (var (id, call) in run.Calls.Index())
        {
            var scheduled = new TaskScheduledEvent(id, call.Activity, version: "", call.Input);
            history.AddEvent(scheduled);
            if (call.Output is null)
            {
                queued.Add(new TaskMessage { Event = scheduled, OrchestrationInstance = instance });
            }
            else
            {
                history.AddEvent(new TaskCompletedEvent(NoEventId, id, call.Output));
            }
        }

        history.AddEvent(new OrchestratorCompletedEvent(NoEventId));
        await hub.CompleteTaskOrchestrationWorkItemAsync(work, history, queued, [], [], null, new OrchestrationState());
        await hub.ReleaseTaskOrchestrationWorkItemAsync(work);
        await hub.StopAsync();
    }
}
